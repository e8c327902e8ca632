/* Builds the Terms of one input. Each table has a size that is known beforehand, and is filled
 * in prefix order. For \x.x x:
 *
 *     builder_begin(builder, 4);
 *     Position x = builder_lambda(builder, "x");
 *     builder_call(builder, x);
 *     builder_add(builder, CODE_VARIABLE, x);
 *     builder_end(builder, line);
 *
 * Nothing between builder_begin and builder_end needs a check: a lack of memory is remembered,
 * and builder_finish reports it.
 */
#ifndef LAMC_FRONTEND_READ_COMMON_BUILDER_H
#define LAMC_FRONTEND_READ_COMMON_BUILDER_H

#include "base/names.h"
#include "frontend/read_types.h"

/* An application whose argument is still to be written, and the number of binders around it. */
typedef struct {
    Position application;
    uint32_t level;
} PendingArgument;

/* Where a name is in the latest table that has it. */
typedef struct {
    const char *copy;
    uint64_t table; /* its serial number */
    uint32_t index;
} BuilderName;

/* A new builder is all zeros, but for the first two fields. */
typedef struct {
    Names *names;   /* the caller's; the functions below take names by their numbers in it */
    bool transient; /* each table replaces the one before, and borrows its strings from `names` */
    Arena *arena;
    uint64_t serial;      /* of the current table */
    ARRAY(CodeNode) room; /* for the nodes of a transient table */
    CodeNode *nodes;
    Position size;
    bool failed;
    ARRAY(BuilderName) known; /* by name */
    ARRAY(const char *) table_names;
    ARRAY(CodeTable) tables;
    ARRAY(uint32_t) lines;
} TableBuilder;

/* Each returns false when memory runs out. Exactly `size` nodes must be added in between. */
bool builder_begin(TableBuilder *builder, size_t size);
bool builder_end(TableBuilder *builder, uint64_t line);

/* For a table that is built elsewhere: builder_alloc returns memory that the Terms will own, and
 * builder_keep adds the table to them. */
void *builder_alloc(TableBuilder *builder, size_t count, size_t item_size);
bool builder_keep(TableBuilder *builder, CodeTable table, uint64_t line);

/* Frees the builder. If the status is STATUS_OK, its tables go to the terms. Returns the status,
 * or reports and returns a lack of memory that the builder has met. */
Status builder_finish(TableBuilder *builder, Status status, Terms *terms);

/* Adds a name to those of the table, and returns its index there. NAME_NONE counts as a lack of
 * memory. */
uint32_t builder_list_name(TableBuilder *builder, uint32_t name);

/* Adds an abstraction whose name does not come from the source. */
Position builder_lambda(TableBuilder *builder, const char *name);

/* Adds \a.\b.a for true, or \a.\b.b for false. */
enum { BUILDER_BOOLEAN_SIZE = 3 };
void builder_boolean(TableBuilder *builder, bool value);

/* Adds \z.z u v up to where u begins. Returns the application to v, for builder_link. */
enum { BUILDER_PAIR_SIZE = 4 };
Position builder_pair(TableBuilder *builder);

/* Adds bytes as a list, in the encoding of terms_input_list. */
void builder_list(TableBuilder *builder, const uint8_t *bytes, size_t size, bool bits);

static inline uint64_t builder_list_size(uint64_t size, bool bits) {
    return size * (bits ? 1 : 9) * (BUILDER_PAIR_SIZE + BUILDER_BOOLEAN_SIZE) +
           BUILDER_BOOLEAN_SIZE;
}

static inline Position builder_add(TableBuilder *builder, CodeKind kind, uint32_t link) {
    builder->nodes[builder->size] = code_node(kind, link);
    return builder->size++;
}

/* Returns the index of a name among those of the table, after adding it if it is not there. */
static inline uint32_t builder_name(TableBuilder *builder, uint32_t name) {
    return name < builder->known.count && builder->known.items[name].table == builder->serial
               ? builder->known.items[name].index
               : builder_list_name(builder, name);
}

/* Adds an abstraction or a constant. */
static inline Position builder_named(TableBuilder *builder, CodeKind kind, uint32_t name) {
    return builder_add(builder, kind, builder_name(builder, name));
}

/* Makes the next node the argument of an application. */
static inline void builder_link(TableBuilder *builder, Position application) {
    builder->nodes[application] = code_node(CODE_APPLICATION, builder->size);
}

/* Adds a variable, applied to whatever is added next. */
static inline void builder_call(TableBuilder *builder, Position binder) {
    builder_add(builder, CODE_APPLICATION, builder->size + 2);
    builder_add(builder, CODE_VARIABLE, binder);
}

/* De Bruijn's notation and BLC have no names, so binders are called a, b, c, ... by their level. */
static inline char nameless_letter(size_t level) {
    return (char)('a' + level % 26);
}

/* A free index is the constant _1, _2, ..., by how far it points past the outermost binder.
 * Returns NAME_NONE when memory runs out. */
uint32_t nameless_constant(Names *names, size_t excess);

#endif

/* Makes the Terms of one input: tables of known sizes, filled in prefix order. */
#ifndef LAMC_FRONTEND_READ_COMMON_BUILDER_H
#define LAMC_FRONTEND_READ_COMMON_BUILDER_H

#include "base/names.h"
#include "frontend/read.h"

/* Where a name is in the latest table that has it. */
typedef struct {
    const char *copy;
    uint64_t table; /* its serial number */
    uint32_t index;
} BuilderName;

/* Between builder_begin and builder_end nothing needs checking: a failure is kept for the end. */
typedef struct {
    Names *names;   /* the caller's: what the numbers of names stand for */
    bool transient; /* each table replaces the one before, and points into the names */
    Arena *arena;
    uint64_t serial;
    ARRAY(CodeNode) room; /* of a transient table */
    CodeNode *nodes;
    Position size;
    bool failed;
    ARRAY(BuilderName) known;
    ARRAY(const char *) table_names;
    ARRAY(CodeTable) tables;
    ARRAY(uint32_t) lines;
} TableBuilder;

/* Each gives false when memory runs out. Exactly size nodes must be added in between. */
bool builder_begin(TableBuilder *builder, size_t size);
bool builder_end(TableBuilder *builder, uint64_t line);

/* For a table that is made elsewhere: memory that the terms will own, and the table's place. */
void *builder_alloc(TableBuilder *builder, size_t count, size_t item_size);
bool builder_keep(TableBuilder *builder, CodeTable table, uint64_t line);

/* Frees the builder. If the status is STATUS_OK its tables go to terms; it gives the status of
 * the whole, and reports a lack of memory that the builder met. */
Status builder_finish(TableBuilder *builder, Status status, Terms *terms);

/* The place of a name among those of the table. It may be NAME_NONE, from a failure to add it. */
uint32_t builder_list_name(TableBuilder *builder, uint32_t name);

/* An abstraction that no source has named. */
Position builder_lambda(TableBuilder *builder, const char *name);

/* \a.\b.a or \a.\b.b */
enum { BUILDER_BOOLEAN_SIZE = 3 };
void builder_boolean(TableBuilder *builder, bool value);

/* \s.s u v, up to where u begins. It gives the application of v, which is still to be linked. */
enum { BUILDER_PAIR_SIZE = 4 };
Position builder_pair(TableBuilder *builder);

/* The input list of --io: see terms_input_list. */
void builder_list(TableBuilder *builder, const uint8_t *bytes, size_t size, bool bits);

static inline uint64_t builder_list_size(uint64_t size, bool bits) {
    return size * (bits ? 1 : 9) * (BUILDER_PAIR_SIZE + BUILDER_BOOLEAN_SIZE) +
           BUILDER_BOOLEAN_SIZE;
}

static inline Position builder_add(TableBuilder *builder, CodeKind kind, uint32_t link) {
    builder->nodes[builder->size] = code_node(kind, link);
    return builder->size++;
}

/* As builder_list_name, but quick for a name that the table has already. */
static inline uint32_t builder_name(TableBuilder *builder, uint32_t name) {
    return name < builder->known.count && builder->known.items[name].table == builder->serial
               ? builder->known.items[name].index
               : builder_list_name(builder, name);
}

/* An abstraction or a constant. */
static inline Position builder_named(TableBuilder *builder, CodeKind kind, uint32_t name) {
    return builder_add(builder, kind, builder_name(builder, name));
}

/* The next node is the argument of this application. */
static inline void builder_link(TableBuilder *builder, Position application) {
    builder->nodes[application] = code_node(CODE_APPLICATION, builder->size);
}

/* A variable applied to whatever comes next. */
static inline void builder_call(TableBuilder *builder, Position binder) {
    builder_add(builder, CODE_APPLICATION, builder->size + 2);
    builder_add(builder, CODE_VARIABLE, binder);
}

/* Names for terms that have none: the binder under so many others, and the free variable that is
 * so many indices past the outermost binder. NAME_NONE when memory runs out. */
static inline char nameless_letter(size_t level) {
    return (char)('a' + level % 26);
}
uint32_t nameless_constant(Names *names, size_t excess);

#endif

/* Chooses the printed names of binders, so that none hides another binder or a constant. A
 * binder keeps its source name if that is not in scope, and otherwise gets a number:
 * \x.\x1.\x2.x. */
#ifndef LAMC_FRONTEND_PRINT_NAMER_H
#define LAMC_FRONTEND_PRINT_NAMER_H

#include "base/names.h"
#include "frontend/print/sink.h"

enum { NAMER_CACHE_BITS = 8 };

/* The state of a source name. A binder is printed as the stem and n if n > 0 others of its name
 * are in scope. */
typedef struct {
    const char *stem;  /* NULL until it is needed */
    uint32_t in_scope; /* a constant counts as a binder that is always there */

    /* This text followed by digits is taken: the source has such a name, or another name is printed
     * so. It is then not chosen as a stem. If the source has x1, a second x is printed as x_1. */
    bool is_stem;
} NameState;

typedef struct {
    uint32_t name, suffix;
} PrintedBinder;

/* All zeros is a namer that is ready for namer_begin. */
typedef struct {
    Names names; /* kept from one term to the next, as they are likely to come again */
    ARRAY(NameState) states;
    ARRAY(PrintedBinder) scope; /* the outermost binder first */
    uint32_t letters[128];      /* for a name of one ASCII character, its number plus 1; or 0 */
    uint32_t term; /* counts the terms; only the current term's entries of the cache are valid */
    struct {
        const char *text;
        uint32_t name, term;
    } cache[1 << NAMER_CACHE_BITS];
} BinderNamer;

/* Starts on a term of these tables, and notes their names and constants; or fails the term. */
void namer_begin(BinderNamer *namer, TextSink *sink, const CodeTable *tables, size_t count);

/* Keeps binders from hiding a name, as if it were a constant; or fails the term. No binder of that
 * name may be in scope, unless the name has been reserved already. */
void namer_reserve(BinderNamer *namer, TextSink *sink, const char *text);

/* Brings a binder into scope and writes its name, or fails the term. */
bool namer_bind(BinderNamer *namer, TextSink *sink, const char *text);

/* Writes the name of the binder at a level. */
static inline void namer_put(const BinderNamer *namer, TextSink *sink, size_t level) {
    PrintedBinder binder = namer->scope.items[level];
    if (binder.suffix == 0) {
        sink_put_text(sink, names_text(&namer->names, binder.name));
    } else {
        sink_put_text(sink, namer->states.items[binder.name].stem);
        sink_put_number(sink, binder.suffix);
    }
}

/* Leaves only the outermost `level` binders in scope. */
static inline void namer_leave(BinderNamer *namer, uint64_t level) {
    while (namer->scope.count > level)
        namer->states.items[ARRAY_POP(namer->scope).name].in_scope--;
}

/* Frees the namer's memory. It can still be given to namer_begin. */
void namer_release(BinderNamer *namer, TextSink *sink);

#endif

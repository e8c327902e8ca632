/* Spells binders so that none hides another, or a constant. */
#ifndef LAMC_FRONTEND_PRINT_NAMER_H
#define LAMC_FRONTEND_PRINT_NAMER_H

#include "base/names.h"
#include "frontend/code.h"
#include "frontend/print/sink.h"

enum { NAMER_CACHE_BITS = 8 };

/* A source name. Its nth binder in scope, counting from 0, is written as the stem and n. */
typedef struct {
    const char *stem;  /* NULL until it is needed */
    uint32_t in_scope; /* a constant counts as a binder that is always there */
    bool is_stem;      /* of a name that ends in digits, or of another name's suffixes */
} NameState;

typedef struct {
    uint32_t name, suffix;
} PrintedBinder;

/* All zeros is a namer, ready for namer_begin. */
typedef struct {
    Names names; /* kept from one term to the next, as they are likely to come again */
    ARRAY(NameState) states;
    ARRAY(PrintedBinder) scope; /* the outermost binder first */
    uint32_t letters[128];      /* for a name of one ASCII character, its number plus 1; or 0 */
    uint32_t term;              /* counts them, which empties the cache */
    struct {
        const char *text;
        uint32_t name, term;
    } cache[1 << NAMER_CACHE_BITS];
} BinderNamer;

/* Starts on a term of these tables, and notes their names and constants; or fails the term. */
void namer_begin(BinderNamer *namer, TextSink *sink, const CodeTable *tables, size_t count);

/* Brings a binder into scope and writes its name, or fails the term. */
bool namer_bind(BinderNamer *namer, TextSink *sink, const char *text);

/* Writes the name of the binder that has so many others outside it. */
static inline void namer_put(const BinderNamer *namer, TextSink *sink, size_t level) {
    PrintedBinder binder = namer->scope.items[level];
    if (binder.suffix == 0) {
        sink_put_text(sink, names_text(&namer->names, binder.name));
    } else {
        sink_put_text(sink, namer->states.items[binder.name].stem);
        sink_put_number(sink, binder.suffix);
    }
}

/* Leaves only so many binders in scope. */
static inline void namer_leave(BinderNamer *namer, uint64_t level) {
    while (namer->scope.count > level)
        namer->states.items[ARRAY_POP(namer->scope).name].in_scope--;
}

/* Frees its memory. It can begin again. */
void namer_release(BinderNamer *namer, TextSink *sink);

#endif

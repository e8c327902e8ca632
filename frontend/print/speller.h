/* Spells binders so that none hides another, or a constant. */
#ifndef LAMC_FRONTEND_PRINT_SPELLER_H
#define LAMC_FRONTEND_PRINT_SPELLER_H

#include "base/names.h"
#include "frontend/code.h"
#include "frontend/print/outlet.h"

enum { SPELLER_CACHE_BITS = 8 };

/* A source name. Its nth binder in scope, counting from 0, is written as the stem and n. */
typedef struct {
    const char *stem;  /* NULL until it is needed */
    uint32_t in_scope; /* a constant counts as a binder that is always there */
    bool is_stem;      /* of a name that ends in digits, or of another name's suffixes */
} SpeltName;

typedef struct {
    uint32_t name, suffix;
} SpeltBinder;

/* All zeros is a speller, ready for speller_begin. */
typedef struct {
    Names names; /* kept from one term to the next, as they are likely to come again */
    ARRAY(SpeltName) spellings;
    ARRAY(SpeltBinder) scope; /* the outermost binder first */
    uint32_t letters[128];    /* for a name of one ASCII character, its number plus 1; or 0 */
    uint32_t term;            /* counts them, which empties the cache */
    struct {
        const char *text;
        uint32_t name, term;
    } cache[1 << SPELLER_CACHE_BITS];
} Speller;

/* Starts on a term of these tables, and notes their names and constants; or fails the term. */
void speller_begin(Speller *speller, Outlet *outlet, const CodeTable *tables, size_t count);

/* Brings a binder into scope and writes its name, or fails the term. */
bool speller_bind(Speller *speller, Outlet *outlet, const char *text);

/* Writes the name of the binder that has so many others outside it. */
static inline void speller_put(const Speller *speller, Outlet *outlet, size_t level) {
    SpeltBinder binder = speller->scope.items[level];
    if (binder.suffix == 0) {
        outlet_put_text(outlet, names_text(&speller->names, binder.name));
    } else {
        outlet_put_text(outlet, speller->spellings.items[binder.name].stem);
        outlet_put_number(outlet, binder.suffix);
    }
}

/* Leaves only so many binders in scope. */
static inline void speller_leave(Speller *speller, uint64_t level) {
    while (speller->scope.count > level)
        speller->spellings.items[ARRAY_POP(speller->scope).name].in_scope--;
}

/* Frees its memory. It can begin again. */
void speller_release(Speller *speller, Outlet *outlet);

#endif

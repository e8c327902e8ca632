/* The normal forms of the definitions, and the ways to find one that a subterm is an instance of.
 *
 * A definition is a constructor if its normal form has one of its own binders at the head. Its
 * parameters are the first binders that each occur once, bare or applied to other bound variables.
 * So cons = \x.\xs.\c.\n.c x (xs c n) has the parameters x and xs, and the rest is a pattern. The
 * term \c.\n.c 1 (c 2 n) matches it, with 1 for x and \c.\n.c 2 n for xs. An argument may not use a
 * binder of the pattern that its parameter is not applied to.
 */
#ifndef LAMC_FRONTEND_VALUE_DICTIONARY_H
#define LAMC_FRONTEND_VALUE_DICTIONARY_H

#include "base/names.h"
#include "frontend/code.h"
#include "frontend/graph/triples.h"
#include "frontend/value/normal_form.h"

/* Definitions are evaluated for this many steps each, and in all. A piece takes at least one. */
enum { DICTIONARY_STEPS_EACH = 20000, DICTIONARY_STEPS = 4000000 };

/* A constructor has at most this many pieces. */
enum { PATTERN_MOST_PIECES = 256 };

typedef struct {
    const char *name;
    uint32_t place, parameters;
    uint32_t next; /* the next constructor with the same binders and head */
} DictionaryEntry;

/* Entries are numbered from 1, and 0 is none. A new one is all zeros, but for forms.budget. */
typedef struct {
    NormalForm forms;
    ARRAY(DictionaryEntry) entries;
    uint32_t cons, nil;       /* both 0, unless both can be used to write lists */
    Names numbers;            /* the defined names that look like numerals */
    ARRAY(bool) sizes;        /* whether any normal form has so many pieces */
    Triples keys;             /* of the searches below */
    ARRAY(uint32_t) found;    /* for each key, its first entry */
    ARRAY(uint32_t) bindings; /* during a match: for a binder of the entry, that of the subterm */
    uint64_t work;            /* counts the pieces that searches and matches have looked at */
} Dictionary;

/* The table must outlive the dictionary. False after a shortage. */
bool dictionary_fill(Dictionary *dictionary, const CodeTable *definitions);
void dictionary_free(Dictionary *dictionary);

/* Whether a definition has taken the name of a numeral. */
bool dictionary_hides(const Dictionary *dictionary, uint64_t numeral);

/* The first entry that equals the subterm and has the same names for its outer binders, or else the
 * first that equals it. */
uint32_t dictionary_find_equal(Dictionary *dictionary, const NormalForm *form, Subterm subterm);

/* The first of the constructors that the subterm may match. */
uint32_t dictionary_find_constructors(const Dictionary *dictionary, const NormalForm *form,
                                      Subterm subterm);

/* Whether the subterm is an entry applied to this many arguments, which are then stored. The count
 * is 0, or that of the entry's parameters. */
bool dictionary_match(Dictionary *dictionary, uint32_t entry, uint32_t count,
                      const NormalForm *form, Subterm subterm, Subterm *arguments);

/* After such a match: whether the subterm's outer binders have the entry's names. */
bool dictionary_names_agree(const Dictionary *dictionary, uint32_t entry, uint32_t count,
                            const NormalForm *form, Subterm subterm);

#endif

/* What an input says beyond the code tables of its terms, for commands that show it to people: the
 * text of each term, the assertions, and the terms with their names folded. It all lives as long as
 * the Terms that point to it. */
#ifndef LAMC_FRONTEND_OUTLINE_H
#define LAMC_FRONTEND_OUTLINE_H

#include "frontend/code.h"

#include <stdbool.h>

/* A term or an assertion as it was written. The text is on one line, and has no comments. */
typedef struct {
    const char *text;
    uint32_t line, column, end_line, end_column; /* from 1; the end is just past the item */
} ItemText;

typedef struct {
    ItemText written;
    CodeTable sides[2];
} Assertion;

/* A fold is a definition or a numeral that is kept as a name. It stands for the term at `body`. */
typedef struct {
    Position body;
    bool is_numeral;
    bool is_hidden; /* in the input its name means something else, so it must be written out */
} Fold;

/* The table has one abstraction for each fold, which gives its name. Then come several terms in a
 * row: those of the input, and the bodies of the folds. A variable whose link is below fold_count
 * is that fold. For `id = \x.x; id 1` the table is
 *
 *     \id. \1.    id 1    \x.x    \f.\x.f x
 *
 * A body uses only earlier folds, unless its definition is recursive. */
typedef struct {
    CodeTable table;
    const Position *roots; /* of the input's terms */
    const Fold *folds;
    uint32_t fold_count;
} FoldedTerms;

typedef struct {
    const ItemText *terms;
    const Assertion *assertions;
    size_t assertion_count;
    FoldedTerms folded;
} Outline;

#endif

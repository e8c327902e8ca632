/* Where each strategy takes its next step, in a term with folded names.
 *
 * The step is the one that it would take with every name written out. So a name is unfolded only if
 * it is the function of the next redex, or has that redex inside it. `K I Omega` ends in `I`
 * without a look at either argument, since the body of I is known to have no redex.
 */
#ifndef LAMC_REFERENCE_TEXTBOOK_STRATEGY_H
#define LAMC_REFERENCE_TEXTBOOK_STRATEGY_H

#include "reference/textbook.h"
#include "reference/textbook/folding.h"

/* What is known of a fold's body, with every name in it written out. All zeros is nothing. */
typedef struct {
    bool is_abstraction;
    bool is_final[STRATEGY_APPLICATIVE + 1]; /* the strategy takes no step in it */
} FoldShape;

typedef ARRAY(FoldShape) FoldShapes;

/* Finds the shapes of all the folds, which the caller frees. False on a shortage. */
bool strategy_find_shapes(Unfolder *unfolder, FoldShapes *shapes);

/* The place of the β-redex to contract or of the name to unfold; or NOWHERE if there is none. */
TermPlace strategy_next(Strategy strategy, const Term *term, const FoldShapes *shapes);

#endif

/* Terms in which definitions and numerals are still names.
 *
 * A folded name is a TERM_CONSTANT whose origin is the number of its fold (frontend/outline.h). The
 * calculus treats it as any other closed term. A true constant has an origin past the folds.
 *
 * A node's variable is only the name that is shown for it. Variables are tied to their binders by
 * place, so names may clash until capture.h has been over the term.
 */
#ifndef LAMC_REFERENCE_TEXTBOOK_FOLDING_H
#define LAMC_REFERENCE_TEXTBOOK_FOLDING_H

#include "frontend/outline.h"
#include "reference/terms/term.h"

/* The part of a term of the table that is still to be copied. */
typedef struct {
    Position next;
    uint32_t subterms;
} UncopiedPart;

/* A new one is all zeros, but for the first two fields. */
typedef struct {
    FoldedTerms terms;
    Budget *budget;
    ARRAY(TermPlace) binders; /* by position: the place of the binder's latest copy */
    ARRAY(UncopiedPart) pending;
} Unfolder;

static inline bool folding_is_fold(const Unfolder *unfolder, const TermNode *node) {
    return node->kind == TERM_CONSTANT && node->origin < unfolder->terms.fold_count;
}

/* Each function overwrites `result`, and returns false if memory or time runs out. A hidden fold is
 * always written out. */

/* The term that starts at a position of the table. */
bool folding_load(Unfolder *unfolder, Position root, Term *result);

/* The term with the name at a place replaced by its body. */
bool folding_unfold(Unfolder *unfolder, const Term *term, TermPlace name, Term *result);

/* The term with every name written out. None of them may be recursive. */
bool folding_unfold_all(Unfolder *unfolder, const Term *term, Term *result);

void folding_close(Unfolder *unfolder);

#endif

/* Decides the equivalences of terms that the paper uses, in time close to linear. If memory runs
 * out the answer is false, and the first term's budget has a shortage. */
#ifndef LAMC_REFERENCE_THEOREMS_EQUIVALENCE_H
#define LAMC_REFERENCE_THEOREMS_EQUIVALENCE_H

#include "reference/terms/term.h"

/* The structural equivalence ≡. */
bool equivalence_structural(const Term *first, const Term *second);

/* The part of ≡ that the axiom gc generates alone. */
bool equivalence_gc(const Term *first, const Term *second);

/* Whether carrying out all substitutions gives the same λ-term. It is coarser than ≡. */
bool equivalence_unfolded(const Term *first, const Term *second);

#endif

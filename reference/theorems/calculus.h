/* The linear substitution calculus and the λ-calculus, as plain rewriting. No machine is involved.
 *
 * Reduction never enters the content of a substitution, as with the inductive (iLO) contexts of the
 * paper's appendix. Whatever builds a term replaces the old nodes of its result, and gives false
 * if there is no memory. Given variables, it renames copies, which keeps a term well-named for
 * showing. They may be NULL, since the meaning of a term lies in its binders' places.
 */
#ifndef LAMC_REFERENCE_THEOREMS_CALCULUS_H
#define LAMC_REFERENCE_THEOREMS_CALCULUS_H

#include "reference/terms/term.h"

/* The place of the leftmost-outermost redex, or NOWHERE in a normal term. An application is a
 * multiplicative redex, or a β-redex if there are no substitutions; a variable is exponential. */
TermPlace calculus_redex(const Term *term);

/* L⟨λx.t⟩ u →m L⟨t[x←u]⟩  or  C⟨x⟩[x←u] →e C⟨u⟩[x←u] */
bool calculus_step(const Term *term, TermPlace redex, Variables *variables, Term *result);

/* (λx.t) u →β t{x←u}, and how many nodes the result has. */
bool calculus_beta(const Term *term, TermPlace redex, Variables *variables, Term *result);
uint64_t calculus_beta_size(const Term *term, TermPlace redex);

/* Drops all the substitutions that ≡gc can drop. */
bool calculus_collect(const Term *term, Term *result);

/* Of the subterm at a place, taken by itself. */
bool calculus_is_normal(const Term *term, TermPlace root);
bool calculus_is_neutral(const Term *term, TermPlace root);

/* Whether the context around a place is leftmost-outermost. */
bool calculus_is_lo_context(const Term *term, TermPlace hole);

#endif

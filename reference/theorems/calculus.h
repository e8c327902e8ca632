/* The linear substitution calculus and the λ-calculus, as plain rewriting. No machine is involved.
 *
 * Reduction never enters the content of a substitution, as with the inductive (iLO) contexts of the
 * paper's appendix; docs/machine.md says why.
 *
 * A function that builds a term overwrites `result`, and returns false if there is no memory. If it
 * is given `variables`, it renames the copies that it makes, so that the term can be shown.
 * Otherwise they may be NULL, because a variable is tied to its binder by place and not by name.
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

/* These test the subterm at `root` by itself, ignoring the substitutions around it. */
bool calculus_is_normal(const Term *term, TermPlace root);
bool calculus_is_neutral(const Term *term, TermPlace root);

/* Whether the context around a place is leftmost-outermost. */
bool calculus_is_lo_context(const Term *term, TermPlace hole);

#endif

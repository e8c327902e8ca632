/* Fusion: the machine's transitions are made at compile time wherever the text decides them.
 *
 * In \v.(\a.a a) v, the c1 that pushes v is sure to meet the m that binds a. So neither is left to
 * do: what remains is a body that takes v, adds their number to the counters, and calls v with the
 * argument v. This is partial evaluation, by the paper's own rules, so it changes no count. A code
 * that is known to be behind a variable is inlined, within a budget that is linear in the term.
 *
 * A knot is how recursion is found. In (\x.t) (\x.t), where t uses x only as `x x`, each `x x`
 * leads back to the start of t. So t becomes one body that calls itself, and a tail call is a loop.
 * The usual fixed-point combinators come to this. Each unrolling makes x's chain longer, so a knot
 * passes that reference on to itself, as its `self`. */
#ifndef LAMC_CODEGEN_LOWER_FUSE_FUSE_H
#define LAMC_CODEGEN_LOWER_FUSE_FUSE_H

#include "codegen/lower/fuse/fused.h"
#include "codegen/lower/fuse/occurrences.h"

/* The result lives in the pool. Without `memoize` no work is shared, and no body is a thunk. */
Fused fuse(Pool *pool, const Fragment *fragment, const Occurrences *occurrences, bool memoize);

#endif

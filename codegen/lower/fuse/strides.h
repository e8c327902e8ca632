/* Strides: a long numeral gets a few codes, and not one for each f.
 *
 * In \f x. f (f (... x)) each application is a thunk with a code of its own. None of them is hot,
 * and no guess at the next one is right. So a run of them is cut into strides of eight, which share
 * one function:
 *
 *     let g = \y. f (f (f (f (f (f (f (f y))))))) in g (g (... (f x)))
 *
 * A long run of g's is cut again. The function g is not in the term, so making and calling it cost
 * no step and add no link to a chain. Each f inside it has the cost that it had before. */
#ifndef LAMC_CODEGEN_LOWER_FUSE_STRIDES_H
#define LAMC_CODEGEN_LOWER_FUSE_STRIDES_H

#include "codegen/lower/fuse/fused.h"

/* This comes after fusion, and before the captures are found. */
void strides_cut(Pool *pool, Fused *fused);

#endif

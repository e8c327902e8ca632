/* Gives equal blocks one plan.
 *
 * A generated program may spell out the same constant or the same idiom a million times. Each copy
 * runs too seldom to be compiled, and its plan is never in the processor's cache. But a plan
 * (plans.h) names slots and inner plans, and no variables. So blocks with the same arity, captures
 * and operands can all use the first one's plan, which is then walked often, and compiled once.
 * Their inner blocks have been found equal before. Their binders must have the same names too,
 * unless the normal form is printed without names.
 *
 * This is hash consing, with a
 * table of a fixed size that forgets a plan when another has its hash. */
#ifndef LAMC_JIT_PLAN_REUSE_H
#define LAMC_JIT_PLAN_REUSE_H

#include "jit/plans.h"

typedef struct {
    const CodeTable *table;
    bool ignores_names; /* of binders */
    uint32_t *by_hash;  /* the last plan with each hash, plus 1 */
} PlanReuse;

/* Allocates by_hash, which the caller frees. False when memory runs out. */
bool plan_reuse_open(PlanReuse *reuse);

/* For the last of the plans, which must not use a shared renaming, as that finds a variable by its
 * binder's position, which differs from copy to copy. If an earlier plan is equal to it, this drops
 * it and gives that one instead. */
uint32_t plan_reuse_find(PlanReuse *reuse, Plans *plans, uint32_t last);

#endif

/* Hashes and compares plans. */
#include "jit/plan_reuse.h"

enum { PLAN_HASH_BITS = 18 };

bool plan_reuse_open(PlanReuse *reuse) {
    reuse->by_hash = calloc((size_t)1 << PLAN_HASH_BITS, sizeof *reuse->by_hash);
    return reuse->by_hash != NULL;
}

/* The number of the plan's binders whose names matter. Their nodes start at its position. */
static size_t named_binders(const PlanReuse *reuse, const Plan *plan) {
    return reuse->ignores_names ? 0 : plan->arity;
}

static uint64_t hash_plan_words(uint64_t hash, const uint32_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        hash = (hash + words[i] + 1) * 0x9E3779B97F4A7C15U;
    return hash;
}

/* Each operand tells its own length, so plans that start with the same words end together. */
static bool plans_are_equal(const PlanReuse *reuse, const Plan *earlier, const Plan *last,
                            size_t words) {
    const CodeNode *nodes = reuse->table->nodes;
    return earlier->arity == last->arity && earlier->captures == last->captures &&
           earlier->arguments == last->arguments &&
           memcmp(earlier->operands, last->operands, words * sizeof(uint32_t)) == 0 &&
           memcmp(nodes + earlier->position, nodes + last->position,
                  named_binders(reuse, last) * sizeof *nodes) == 0;
}

uint32_t plan_reuse_find(PlanReuse *reuse, Plans *plans, uint32_t last) {
    const Plan *plan = plans_at(plans, last);
    size_t words = (size_t)(plans->words.items + plans->words.count - plan->operands);
    uint64_t hash = hash_plan_words(plan->arity * 256u + plan->captures, plan->operands, words);
    hash = hash_plan_words(hash, reuse->table->nodes + plan->position, named_binders(reuse, plan));
    uint32_t *known = &reuse->by_hash[hash >> (64 - PLAN_HASH_BITS)];
    if (*known && plans_are_equal(reuse, plans_at(plans, *known - 1), plan, words)) {
        plans_at(plans, *known - 1)->is_reused = true;
        plans->words.count = last;
    } else {
        *known = last + 1;
    }
    return *known - 1;
}

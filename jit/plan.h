/* What the table walker knows of a code table: where each free variable's location is kept.
 *
 * A table falls into blocks \x1...\xn. h u1 ... uk of bounded size. A block's slots are the
 * locations that its entry holds, then its arguments with the last first.
 */
#ifndef LAMC_JIT_PLAN_H
#define LAMC_JIT_PLAN_H

#include "base/array.h"
#include "frontend/code.h"
#include "runtime/layout.h"

/* An operand is a word with its kind in the low bits and a number above them. */
typedef enum {
    OPERAND_SLOT,    /* the slot */
    OPERAND_SHARED,  /* the key in the shared renaming */
    OPERAND_CLOSURE, /* how many operands follow the next word, which is the block's plan */
    OPERAND_CONSTANT /* the name */
} OperandKind;

enum { OPERAND_BITS = 2, OPERAND_MASK = 3 };

/* In place of a slot: the block's own shared renaming, which is what a wide entry holds. */
enum { RENAMING_SLOT = MAX_CAPTURES + 2 * MAX_ARITY - 1 };

typedef struct {
    Position position;
    uint32_t size;    /* of the subterm */
    int32_t patience; /* walks until the JIT is asked; or, negated, the info of the block's code */
    uint8_t arity, captures, arguments;
    bool wide : 1;   /* its one capture is a shared renaming */
    bool shares : 1; /* it makes a wide entry, so its slots extend the shared renaming */
    bool seen : 1;   /* by the JIT */
    /* If it shares and is not wide, the keys of its captures. Then the arguments, last first, and
     * the head. */
    uint32_t operands[];
} Plan;

typedef struct {
    CodeTable table;
    uint32_t first_plan;
} PlannedTable;

/* All zeros is empty. A plan is known by its index into the words. */
typedef struct {
    ARRAY(uint32_t) words;
    ARRAY(PlannedTable) tables;
} Plans;

/* Plans a closed term. Gives false when memory runs out or the plans would pass max_bytes. */
bool plans_add(Plans *plans, const CodeTable *table, size_t max_bytes, uint32_t *plan);
void plans_free(Plans *plans);

const CodeTable *plans_table(const Plans *plans, uint32_t plan);

static inline Plan *plans_at(const Plans *plans, uint32_t plan) {
    return (Plan *)(plans->words.items + plan);
}

static inline size_t plans_bytes(const Plans *plans) {
    return plans->words.count * sizeof(uint32_t);
}

#endif

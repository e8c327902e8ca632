/* What the table walker knows of a code table: where each free variable's location is kept.
 *
 * A table falls into blocks \x1...\xn. h u1 ... uk of bounded size. A block's slots are the
 * locations that its entry holds, then its arguments with the last first.
 */
#ifndef LAMC_RUNTIME_PLAN_H
#define LAMC_RUNTIME_PLAN_H

#include "frontend/array.h"
#include "runtime/abi.h"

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
    uint32_t table;
    Position position;
    uint8_t arity, cost; /* in m; less than the arity where variables were lifted */
    uint8_t captures, arguments;
    bool thunk;
    bool wide;   /* its one capture is a shared renaming */
    bool shares; /* it makes a wide entry, so its slots extend the shared renaming */
    uint8_t unused;
    /* If it shares and is not wide, the keys of its captures. Then the arguments, last first, and
     * the head. */
    uint32_t operands[];
} Plan;

typedef struct {
    CodeTable table;
    CodeNode *owned; /* the nodes, if they are a copy */
} PlannedTable;

/* All zeros is empty. A plan is known by its index into the words. */
typedef struct {
    ARRAY(uint32_t) words;
    ARRAY(PlannedTable) tables;
} Plans;

/* Plans a subterm as a closed function of its free variables, the outermost first, whose binding
 * costs nothing. Gives false when memory runs out or the plans would pass max_bytes. */
bool plans_add(Plans *plans, const CodeTable *table, Position position, size_t max_bytes,
               uint32_t *plan);
void plans_free(Plans *plans);

const char *plans_binder(const Plans *plans, uint32_t plan, Word binder);

static inline const Plan *plans_at(const Plans *plans, uint32_t plan) {
    return (const Plan *)(plans->words.items + plan);
}

static inline size_t plans_bytes(const Plans *plans) {
    return plans->words.count * sizeof(uint32_t);
}

#endif

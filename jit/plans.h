/* Plans: a code table in the form that the table walker runs.
 *
 * A table is cut into blocks \x1...\xn. h u1 ... uk, with n and k at most 16. An h or u that is not
 * a variable is an inner block, and the size of a block includes those. While a block runs, the
 * locations of its variables are in slots: first those that its entry has captured, then its
 * arguments, the last first. A plan says which slot each operand comes from. In \f.\x.f (f x), the
 * outer block has x in slot 0 and f in slot 1. Its operands are a new entry of the block `f x`,
 * which captures slots 1 and 0, and the head in slot 1.
 */
#ifndef LAMC_JIT_PLANS_H
#define LAMC_JIT_PLANS_H

#include "base/array.h"
#include "frontend/code.h"
#include "runtime/abi.h"

/* An operand is a word with its kind in the low bits and a number above them. */
typedef enum {
    OPERAND_SLOT,    /* the variable in this slot */
    OPERAND_SHARED,  /* the variable with this key in the shared renaming */
    OPERAND_CLOSURE, /* a new entry of so many captures: its plan's index, then an operand each */
    OPERAND_CONSTANT /* the constant with this name */
} OperandKind;

enum { OPERAND_BITS = 2, OPERAND_MASK = 3 };

/* The last slot has the shared renaming that the block's wide entries get. */
enum { WALKER_SLOTS = MAX_CAPTURES + 2 * MAX_ARITY, RENAMING_SLOT = WALKER_SLOTS - 1 };

typedef struct {
    Position position;
    uint32_t size;     /* of the subterm */
    int32_t countdown; /* walks until tiering.c is asked; once compiled, -(its info's address) */
    uint8_t arity, captures, arguments;
    bool wide : 1;      /* its one capture is a shared renaming */
    bool shares : 1;    /* it makes a wide entry, so its slots extend the shared renaming */
    bool is_reused : 1; /* it also stands for equal blocks at other positions */
    bool seen : 1;      /* tiering.c has been asked about it before */
    /* A block that shares and is not wide starts with the keys of its captures. Then come the
     * arguments, the last first, and the head. */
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

typedef struct {
    size_t max_bytes;   /* of all the plans */
    bool reuses;        /* whether equal blocks get one plan (plan_reuse.h) */
    bool ignores_names; /* whether blocks are equal even if their binders have other names */
} PlanOptions;

/* Plans a closed term, and sets *plan to its outermost block's. False when memory runs out or the
 * plans would pass max_bytes. */
bool plans_add(Plans *plans, const CodeTable *table, PlanOptions options, uint32_t *plan);
void plans_free(Plans *plans);

/* The table that a plan was made of. */
const CodeTable *plans_table(const Plans *plans, uint32_t plan);

static inline Plan *plans_at(const Plans *plans, uint32_t plan) {
    return (Plan *)(plans->words.items + plan);
}

static inline size_t plans_bytes(const Plans *plans) {
    return plans->words.count * sizeof(uint32_t);
}

#endif

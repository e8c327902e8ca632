/* The totals of a thunk: the cost and the size of its whole normal form, found without walking it.
 * totals.c explains the arithmetic. */
#ifndef LAMC_SUMMARY_METHOD_TOTALS_H
#define LAMC_SUMMARY_METHOD_TOTALS_H

#include "summary/method/force.h"

/* The m and e of a run, and the nodes of its normal form. The eight counts follow from these. */
typedef struct {
    Number m, e, abstractions, applications;
} Tally;

/* The occurrences of a free hole in a normal form: either all those with arguments, or all those
 * without. If `deferred` is set, they are instead the occurrences of that subterm, which has the
 * hole at its head and is left out of the totals. */
typedef struct {
    uint32_t hole;
    bool applied;
    Thunk *deferred;
    Number count;
    /* The number of abstractions around an occurrence, summed over all of them. When the hole is
     * bound, these become its de Bruijn indices: y has depths 0 + 1 in `y (\z.y)`, and indices
     * 1 + 2 in `\y.y (\z.y)`. */
    Number depths;
} HoleUse;

typedef struct Totals {
    Tally tally;
    /* The sum of the bound variables' de Bruijn indices, from 1. BLC writes an index in unary, so
     * --format bits needs this. It also lets `equal` tell more terms apart without a graph. */
    Number indices;
    uint32_t term; /* for share.c: 1 more than its term in the graph, or 0 */
    uint32_t use_count;
    HoleUse uses[]; /* in the order of their first occurrences */
} Totals;

typedef enum {
    SUM_INNER,     /* a copy waits for the totals of its inner thunk */
    SUM_ARGUMENTS, /* and then adds those of the substitution's arguments */
    SUM_VALUE,     /* any other thunk waits for its value */
    SUM_PARTS,     /* and then adds the totals of the value's parts */
    /* Both end by going through their deferred subterms. One stays deferred if a substitution
     * further out will still make it a redex. For any other, its totals are added now. */
    SUM_DEFERRED
} SumStage;

/* A thunk whose totals are being added up. A sum's number is its index plus 1, and 0 is none. */
typedef struct {
    Thunk *thunk;
    SumStage stage;
    size_t next_use;  /* in the inner uses (SUM_ARGUMENTS), or in `uses` (SUM_DEFERRED) */
    size_t enclosing; /* the number of the nearest earlier sum in SUM_INNER */
    const Set *neutral_holes, *redex_holes; /* the answers that head_status.c has found */
    /* Where this sum's own parts and uses begin in the arrays of the Totalling. */
    size_t part_floor, use_floor;
    Tally tally;
    Number indices;
} PendingSum;

/* A question that head_status.c has yet to answer: does this hole become an abstraction, under the
 * substitution of the sum numbered `within` and then those of the sums that enclose it? */
typedef struct {
    uint32_t hole;
    size_t within;
} HeadQuery;

/* A Totalling starts as all zeros but for `forcing` and `may_defer`. Its arrays live in the pool.
 */
typedef struct {
    Forcing *forcing;
    ARRAY(PendingSum) sums; /* each waits for the one after it */
    ARRAY(Thunk *) parts;
    ARRAY(HoleUse) uses;
    ARRAY(HeadQuery) queries; /* the path of one hole out through the enclosing sums */
    bool may_defer;           /* if so, share.c cannot build a graph from the totals */
    Number most_applications; /* the most in any totals so far; inexact once it is large */
} Totalling;

/* The thunk will have its totals once totals_step has run out of sums. Before each step, the caller
 * must run force_step until no task is left. */
void totals_start(Totalling *totalling, Thunk *thunk);
void totals_step(Totalling *totalling);

/* Whether a thunk's totals come from those of its inner thunk, and not from its value. */
static inline bool totals_are_arithmetic(const Thunk *thunk) {
    return thunk->kind == THUNK_COPY && !thunk->by_value;
}

#endif

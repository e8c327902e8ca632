/* The cost and the size of an thunk's whole normal form, without walking it. */
#ifndef LAMC_SUMMARY_METHOD_TOTALS_H
#define LAMC_SUMMARY_METHOD_TOTALS_H

#include "summary/method/force.h"

/* The eight counts follow from these four. */
typedef struct {
    Number m, e, abstractions, applications;
} Tally;

/* The occurrences of a free hole: either those with arguments or those without. Or those of a
 * deferred: a part that has the hole at its head, and that the totals leave out. */
typedef struct {
    uint32_t hole;
    bool applied;
    Thunk *deferred;
    Number count;
    Number depths; /* the sum of how many abstractions enclose each */
} HoleUse;

typedef struct Totals {
    Tally tally;
    Number indices; /* the sum of the bound variables' de Bruijn indices, from 1 */
    uint32_t term;  /* 1 more than its term in a graph, once it has one */
    uint32_t use_count;
    HoleUse uses[]; /* in the order of their first occurrences */
} Totals;

typedef enum {
    SUM_INNER,     /* of a copy: waits for the totals of its inner thunk */
    SUM_ARGUMENTS, /* then adds those of the substitution's arguments */
    SUM_VALUE,     /* of any other thunk: waits for its value */
    SUM_PARTS,     /* then adds the totals of the value's parts */
    SUM_DEFERRED   /* last, adds those of the sites that will stay as they are */
} SumStage;

/* An thunk whose totals are being found. Sums are numbered from 1, and 0 is none. */
typedef struct {
    Thunk *thunk;
    SumStage stage;
    size_t next_use;  /* of the inner totals in SUM_ARGUMENTS, of its own in SUM_DEFERRED */
    size_t enclosing; /* the nearest sum in SUM_INNER */
    const Set *neutral_holes, *redex_holes; /* the holes whose fates are known, from this sum out */
    size_t part_floor, use_floor;
    Tally tally;
    Number indices;
} PendingSum;

typedef struct {
    uint32_t hole;
    size_t within;
} HeadQuery;

/* All zeros but the forcing is idle. */
typedef struct {
    Forcing *forcing;
    ARRAY(PendingSum) sums; /* each waits for the one after it */
    ARRAY(Thunk *) parts;
    ARRAY(HoleUse) uses;
    ARRAY(HeadQuery) queries; /* the way of one applied hole out through the enclosing sums */
    bool may_defer;           /* set by the owner; totals that do so give no route to a graph */
    Number most_applications; /* in any totals so far, if it is small; else some large number */
} Totalling;

/* The thunk will have its totals once totals_step has run out of sums. Between two steps, the
 * forcing must run out of tasks. */
void totals_start(Totalling *totalling, Thunk *thunk);
void totals_step(Totalling *totalling);

/* Whether an thunk's totals come from those of its inner thunk, and not from its value. */
static inline bool totals_are_arithmetic(const Thunk *thunk) {
    return thunk->kind == THUNK_COPY && !thunk->by_value;
}

#endif

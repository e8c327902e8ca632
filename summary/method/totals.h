/* The cost and the size of an entry's whole normal form, without walking it. */
#ifndef LAMC_SUMMARY_METHOD_TOTALS_H
#define LAMC_SUMMARY_METHOD_TOTALS_H

#include "summary/method/force.h"

/* The eight counts follow from these four. */
typedef struct {
    Number m, e, abstractions, applications;
} Tally;

/* The occurrences of a free hole: either those with arguments or those without. Or those of a
 * site: a part that has the hole at its head, and that the totals leave out. */
typedef struct {
    uint32_t hole;
    bool applied;
    Entry *site;
    Number count;
    Number depths; /* the sum of how many abstractions enclose each */
} Use;

typedef struct Totals {
    Tally tally;
    Number indices; /* the sum of the bound variables' de Bruijn indices, from 1 */
    uint32_t term;  /* 1 more than its term in a graph, once it has one */
    uint32_t use_count;
    Use uses[]; /* in the order of their first occurrences */
} Totals;

typedef enum {
    SUM_INNER,     /* of a copy: waits for the totals of its inner entry */
    SUM_ARGUMENTS, /* then adds those of the substitution's arguments */
    SUM_VALUE,     /* of any other entry: waits for its value */
    SUM_PARTS,     /* then adds the totals of the value's parts */
    SUM_SITES      /* last, adds those of the sites that will stay as they are */
} SumStage;

/* An entry whose totals are being found. Sums are numbered from 1, and 0 is none. */
typedef struct {
    Entry *entry;
    SumStage stage;
    size_t next_use;           /* of the inner totals in SUM_ARGUMENTS, of its own in SUM_SITES */
    size_t enclosing;          /* the nearest sum in SUM_INNER */
    const Set *inert, *active; /* the holes whose fates are known, from this sum out */
    size_t part_floor, use_floor;
    Tally tally;
    Number indices;
} Sum;

typedef struct {
    uint32_t hole;
    size_t within;
} Test;

/* All zeros but the forcing is idle. */
typedef struct {
    Forcing *forcing;
    ARRAY(Sum) sums; /* each waits for the one after it */
    ARRAY(Entry *) parts;
    ARRAY(Use) uses;
    ARRAY(Test) tests;        /* the way of one applied hole out through the enclosing sums */
    bool leaves_sites;        /* set by the owner; totals that do so give no route to a graph */
    Number most_applications; /* in any totals so far, if it is small; else some large number */
} Totalling;

/* The entry will have its totals once totals_step has run out of sums. Between two steps, the
 * forcing must run out of tasks. */
void totals_start(Totalling *totalling, Entry *entry);
void totals_step(Totalling *totalling);
void totals_end(Totalling *totalling);

/* Whether an entry's totals come from those of its inner entry, and not from its value. */
static inline bool totals_are_arithmetic(const Entry *entry) {
    return entry->kind == ENTRY_COPY && !entry->walked;
}

#endif

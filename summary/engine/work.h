/* An engine that uses summaries in the calling process, as race/ sees it.
 *
 * A turn is some tens of microseconds as a rule. But one step may multiply huge numbers or write
 * out a long spine, and then only the cap on memory bounds its time. */
#ifndef LAMC_SUMMARY_ENGINE_WORK_H
#define LAMC_SUMMARY_ENGINE_WORK_H

#include "summary/summary.h"

/* The machine makes this many steps, or walks this many nodes, in some seconds. */
#define MACHINE_REACH (UINT64_C(1) << 32)

typedef struct {
    Engine engine;
    size_t cap;    /* on memory; it starts as max_memory, and may be changed between turns */
    Counts recent; /* the counts of a few turns ago, which cost nothing to read */
    bool vast;     /* some subterm has a normal form of over MACHINE_REACH applications */
} SummaryWork;

/* The engine takes no input and writes no trace. The caller closes it. NULL when memory runs out.
 */
typedef SummaryWork *WorkOpener(const AppliedTerm *subjects, const EngineOptions *options);

/* Normalizes one subject. */
WorkOpener summary_open;

/* Compares the normal forms of two subjects, up to η if the options' request says so. It gives no
 * pieces and no counts. In its answer, `number` is NULL if the two are equal. Otherwise it has the
 * nodes of each β-normal form in decimal, with a space between. */
WorkOpener comparison_open;

#endif

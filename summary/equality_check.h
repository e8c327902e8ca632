/* Decides whether two terms have the same normal form by their totals and graphs, while the caller
 * compares them piece by piece. No verdict rests on a hash. */
#ifndef LAMC_SUMMARY_EQUALITY_CHECK_H
#define LAMC_SUMMARY_EQUALITY_CHECK_H

#include "summary/summary.h"

typedef enum { CHECK_UNDECIDED, CHECK_EQUAL, CHECK_DIFFERENT, CHECK_GAVE_UP } CheckResult;

typedef struct EqualityCheck EqualityCheck;

/* The memory of the options is for each term, and the portion is of summaries' share of the time.
 * NULL when memory runs out. */
EqualityCheck *equality_check_open(const Subject subjects[2], bool eta,
                                   const EngineOptions *options, double portion);

/* Works for a moment. Unless in a alone, only as much as its small share of the time allows. */
CheckResult equality_check_advance(EqualityCheck *check, bool alone);

/* After a verdict: the nodes of one of the beta-normal forms, in decimal. */
const char *equality_check_size(const EqualityCheck *check, size_t side);

/* The check may be NULL. */
void equality_check_close(EqualityCheck *check);

#endif

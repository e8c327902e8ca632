/* Decides by summaries whether two terms have the same normal form. The caller meanwhile compares
 * the two piece by piece, and takes whichever answer comes first. No verdict rests on a hash. */
#ifndef LAMC_SUMMARY_EQUALITY_CHECK_H
#define LAMC_SUMMARY_EQUALITY_CHECK_H

#include "summary/summary.h"

typedef enum { CHECK_UNDECIDED, CHECK_EQUAL, CHECK_DIFFERENT, CHECK_GAVE_UP } CheckResult;

typedef struct EqualityCheck EqualityCheck;

/* The check runs in a child process, as the summaries of a race do, and holds at most the options'
 * max_memory. NULL when memory runs out. */
EqualityCheck *equality_check_open(const AppliedTerm subjects[2], bool eta,
                                   const EngineOptions *options);

/* Asks for the result, and must not be called again once there is one. `alone` says that the
 * comparison of pieces has ended. The call may then wait for a few milliseconds. */
CheckResult equality_check_advance(EqualityCheck *check, bool alone);

/* After CHECK_DIFFERENT: the nodes of the two β-normal forms in decimal, with a space between. The
 * check owns the string. */
const char *equality_check_sizes(const EqualityCheck *check);

/* The check may be NULL. */
void equality_check_close(EqualityCheck *check);

#endif

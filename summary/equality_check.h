/* Decides by summaries whether two terms have the same normal form. The caller meanwhile compares
 * the two piece by piece, and takes whichever answer comes first. No verdict rests on a hash. */
#ifndef LAMC_SUMMARY_EQUALITY_CHECK_H
#define LAMC_SUMMARY_EQUALITY_CHECK_H

#include "summary/summary.h"

typedef enum { CHECK_UNDECIDED, CHECK_EQUAL, CHECK_DIFFERENT, CHECK_GAVE_UP } CheckResult;

typedef struct EqualityCheck EqualityCheck;

/* Each term may use the options' max_memory. `portion` scales the share of the time, as in
 * race_open. NULL when memory runs out. */
EqualityCheck *equality_check_open(const AppliedTerm subjects[2], bool eta,
                                   const EngineOptions *options, double portion);

/* Works for as long as the check's share of the time allows, which may be not at all. If it runs
 * `alone`, with no comparison of pieces beside it, it takes one turn whatever its share. */
CheckResult equality_check_advance(EqualityCheck *check, bool alone);

/* After CHECK_EQUAL or CHECK_DIFFERENT: the nodes of one side's β-normal form, in decimal. The
 * check owns the string. */
const char *equality_check_size(const EqualityCheck *check, size_t side);

/* The check may be NULL. */
void equality_check_close(EqualityCheck *check);

#endif

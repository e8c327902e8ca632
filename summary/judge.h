/* Decides whether two terms have the same normal form by their totals and graphs, while the caller
 * compares them piece by piece. No verdict rests on a hash. */
#ifndef LAMC_SUMMARY_JUDGE_H
#define LAMC_SUMMARY_JUDGE_H

#include "summary/summary.h"

typedef enum { JUDGE_THINKING, JUDGE_EQUAL, JUDGE_DIFFERENT, JUDGE_GAVE_UP } Judgement;

typedef struct Judge Judge;

/* The memory of the options is for each term, and the portion is of summaries' share of the time.
 * NULL when memory runs out. */
Judge *judge_open(const Subject subjects[2], bool eta, const EngineOptions *options,
                  double portion);

/* Works for a moment. Unless in a hurry, only as much as its small share of the time allows. */
Judgement judge_advance(Judge *judge, bool hurry);

/* After a verdict: the nodes of one of the beta-normal forms, in decimal. */
const char *judge_size(const Judge *judge, size_t side);

/* The judge may be NULL. */
void judge_close(Judge *judge);

#endif

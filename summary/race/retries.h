/* When summaries make their attempts, and with how much memory.
 *
 * Beside a machine, the first attempt starts after 2 ms, so that a small term pays for no process.
 * An attempt that uses up its allowance without leading is made again with twice as much, once the
 * run has lasted eight times as long. So a long run of an ordinary program sees a few short
 * attempts, and a term that only summaries can finish gets what they need in the end.
 *
 * With no machine, the first attempt runs in this process with 1 MiB, which is enough for a small
 * term, and too little for any step to last. The next is a child with all the memory.
 */
#ifndef LAMC_SUMMARY_RACE_RETRIES_H
#define LAMC_SUMMARY_RACE_RETRIES_H

#include "summary/race/attempt.h"

typedef struct {
    SummaryJob job;
    Attempt *attempt; /* NULL between two attempts */
    size_t allowance;
    double began, next_start;
    uint64_t found;        /* attempt_found, after the last retries_advance */
    AttemptStatus failure; /* of the last attempt that has failed */
    bool tried;
    bool hopeless; /* an attempt has failed with all of max_memory */
} Retries;

/* `portion` scales the allowances. The Retries must then stay in place. */
void retries_start(Retries *retries, const SummaryJob *job, double portion);

/* As attempt_advance, which `waits` lets wait for a few milliseconds. An attempt that has only used
 * its allowance is not reported, so OUTCOME_OUT_OF_MEMORY means that max_memory was too little for
 * it and the machine together. The caller may still go on, with the machine or without it. */
Outcome retries_advance(Retries *retries, const MachineProgress *machine, bool waits, Piece *pieces,
                        size_t capacity, size_t *count);

/* Ends the current attempt, if there is one. */
void retries_stop(Retries *retries);

#endif

/* The side of an attempt that does the work, and the reports that it sends from a child. */
#ifndef LAMC_SUMMARY_RACE_RUNNER_H
#define LAMC_SUMMARY_RACE_RUNNER_H

#include "base/os/ipc.h"
#include "summary/race/attempt.h"

#include <stdatomic.h>

/* What each side must know of the other at once. With a child, this lies in shared memory. */
typedef struct {
    atomic_bool has_machine;
    _Atomic uint64_t machine_steps, machine_pieces;
    atomic_size_t room;   /* what the attempt may hold if it leads */
    atomic_size_t memory; /* what it held after its last turn */
    atomic_size_t cap;    /* in the turn that it is taking; the parent reads this if it dies */
    atomic_bool leads;    /* likewise */
} Standings;

/* A Runner starts as all zeros but for its first three fields. */
typedef struct {
    const SummaryJob *job;
    size_t allowance;
    Standings *standings;
    SummaryWork *work; /* from the first turn on; the owner closes it */
    uint64_t found, turns_behind;
} Runner;

/* As an engine's advance. An attempt that has used its allowance is out of memory. */
Outcome runner_turn(Runner *runner, Piece *pieces, size_t capacity, size_t *count);

/* A report is followed by its pieces, its nodes or its text, and by only one of the three. */
typedef struct {
    Outcome state;
    Counts counts; /* its digits mean only that the text has them */
    uint64_t found;
    size_t piece_count; /* the last ones found */
    size_t node_count;  /* of the answer's graph (graph_transfer.h) */
    size_t text_size;   /* the answer's number and then the digits, each with a zero byte */
    bool answered, has_number;
} RunnerReport;

/* The whole life of a child. The context is a Runner, and the link's memory holds its standings. */
void runner_serve(const IpcLink *link, void *context);

#endif

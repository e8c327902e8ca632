/* One attempt by summaries, from the start of the term until they finish or run out of memory.
 *
 * An attempt runs in a child process. So it can be killed in the middle of any step, and if GMP is
 * refused memory, which it answers by aborting, only the attempt is lost. The child is a fork: it
 * has the tables already, and the names in its pieces are valid addresses in the parent.
 *
 * An attempt leads if it has counted more steps or found more pieces than the machine, or has met a
 * normal form that no machine could walk. It then runs at full speed, and may take all the memory
 * that the machine leaves. Otherwise it is most likely on an ordinary program, which summaries
 * never win. It then rests unless it has a processor to itself, and gives up once it has used its
 * allowance of memory.
 */
#ifndef LAMC_SUMMARY_RACE_ATTEMPT_H
#define LAMC_SUMMARY_RACE_ATTEMPT_H

#include "summary/engine/work.h"

typedef struct {
    WorkOpener *open;
    AppliedTerm subjects[2];
    EngineOptions options; /* the answer goes to its request */
} SummaryJob;

/* How far the machine has come. The steps are UINT64_MAX after an overflow. */
typedef struct {
    uint64_t steps, pieces;
    size_t memory;
} MachineProgress;

/* What is known of an attempt. It owns the digits of the counts. */
typedef struct {
    Counts counts;
    size_t cap; /* on its memory, in its last turn */
    bool leads;
} AttemptStatus;

typedef struct Attempt Attempt;

/* The job must outlive the attempt. `machine` is NULL if there is none, and the attempt then leads.
 * If no process can be started, the attempt runs in this one. NULL when memory runs out. */
Attempt *attempt_start(const SummaryJob *job, size_t allowance, const MachineProgress *machine);

/* An attempt in this process, which costs no system call. It never holds more than `cap` bytes. */
Attempt *attempt_start_here(const SummaryJob *job, size_t cap);

/* Tells the attempt of the machine's progress, and takes its news. If there are none, this waits
 * for at most that many milliseconds. Otherwise it is as an engine's advance, except that pieces
 * which the machine has found may be left out. */
Outcome attempt_advance(Attempt *attempt, const MachineProgress *machine, int milliseconds,
                        Piece *pieces, size_t capacity, size_t *count);

AttemptStatus attempt_status(const Attempt *attempt);
size_t attempt_memory(const Attempt *attempt);

/* How many pieces there are up to and including the last that attempt_advance has given. */
uint64_t attempt_found(const Attempt *attempt);

/* Ends the child, and frees the answer. The attempt may be NULL. */
void attempt_close(Attempt *attempt);

#endif

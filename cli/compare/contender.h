/* For compare: runs one engine on all the terms, as a process of its own, and records what it
 * writes. The caller ends with scratch_clear. */
#ifndef LAMC_CLI_COMPARE_CONTENDER_H
#define LAMC_CLI_COMPARE_CONTENDER_H

#include "cli/engines.h"
#include "codegen/build.h"

typedef struct {
    const char *name;
    const BuiltinEngine *builtin; /* NULL for a compiled program */
    Backend backend;
    int level; /* at 0 it can list its transitions, and stops exactly at a limit on steps */
    SummaryMode summaries;
} Contender;

typedef enum {
    ENDING_NOT_RUN,
    ENDING_FINISHED,
    ENDING_OUT_OF_STEPS,
    ENDING_OUT_OF_TIME,
    ENDING_OUT_OF_MEMORY,
    ENDING_FAILED
} Ending;

/* Stands for a text that may be too long to keep. */
typedef struct {
    uint64_t hash, length;
} Digest;

typedef struct {
    Ending ending;
    Counts counts;
    double seconds;
    Digest normal_form, transitions;
    char beginning[64]; /* of the normal form; it may end inside a character */
} TrialOutcome;

typedef struct {
    const Terms *terms;
    Limits limits; /* for each term; there is a timeout */
    const char *compiler;
    bool verbose;
    bool traced; /* record the transitions in place of the normal form */
} Trial;

/* Stores one outcome for each term. It fails, and says why, if the engine cannot be built or
 * started; the terms that it did not reach are then ENDING_NOT_RUN. */
Status trial_run(const Trial *trial, const Contender *contender, TrialOutcome *outcomes);

#endif

/* For compare: a trial runs one engine on all the terms, in a child process, and records what that
 * writes. The caller ends with scratch_clear. */
#ifndef LAMC_CLI_COMPARE_TRIAL_H
#define LAMC_CLI_COMPARE_TRIAL_H

#include "cli/engines.h"
#include "codegen/build.h"

typedef struct {
    const char *name;
    const BuiltinEngine *builtin; /* NULL for a compiled program */
    Backend backend;
    int level; /* at 0 it can list its transitions, and stops exactly at a limit on steps */
    SummaryMode summaries;
    bool small_runtime;
} ComparedEngine;

/* The hash and the length of a text that may be too long to keep. */
typedef struct {
    uint64_t hash, length;
} Digest;

/* What one engine made of one term. */
typedef struct {
    Outcome outcome; /* finished, out of steps, time or memory, failed, or else OUTCOME_RUNNING */
    bool was_killed; /* so it has printed no counts */
    Counts counts;
    double seconds;
    Digest normal_form, transitions;
    char beginning[64]; /* of the normal form; it may end inside a character */
} TrialResult;

typedef struct {
    const Terms *terms;
    Limits limits; /* for each term; the timeout must be set */
    const char *compiler;
    bool verbose;
    bool traced; /* record the transitions in place of the normal form */
} Trial;

/* Whether a compiled program can take these terms and limits. If not, this says why in a note. */
bool trial_can_run(const Trial *trial, const ComparedEngine *engine);

/* Stores one result for each term. If the engine cannot be built or started, this reports why and
 * fails. The terms that were not reached then have OUTCOME_RUNNING. */
Status trial_run(const Trial *trial, const ComparedEngine *engine, TrialResult *results);

#endif

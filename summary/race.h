/* The machine and summaries as one engine. Nothing tells in advance which of the two will finish a
 * term, so summaries run beside the machine in a child process, and the first to finish answers. */
#ifndef LAMC_SUMMARY_RACE_H
#define LAMC_SUMMARY_RACE_H

#include "summary/summary.h"

/* Opens the machine on a term, or returns NULL when memory runs out. */
typedef Engine *MachineOpener(const CodeTable *table, const CodeTable *arguments,
                              size_t argument_count, const EngineOptions *options);

typedef struct {
    /* The race owns the machine, and closes it even on failure. NULL runs summaries alone. */
    Engine *machine;
    MachineOpener *reopen; /* for a machine that has made room for summaries in vain */
    double portion;        /* scales what summaries may hold while they are behind */
} RaceSetup;

/* The options must be those of the machine, with no input and no trace. max_memory holds for the
 * machine and summaries together. NULL when memory runs out. */
Engine *race_open(const RaceSetup *setup, const AppliedTerm *subject, const EngineOptions *options);

#endif

/* The engines that run terms inside lamc itself. */
#ifndef LAMC_CLI_ENGINES_H
#define LAMC_CLI_ENGINES_H

#include "driver/driver.h"
#include "summary/summary.h"

typedef struct {
    EngineOpener *open;
    uint64_t level; /* of the compiled programs that it behaves like */
} BuiltinEngine;

extern const BuiltinEngine fast_engine, reference_engine;

/* The first is the table of --exact and --summaries, and the second that of --summaries alone.
 * Their settings are a SummarySettings. */
extern const Option summary_options[];
extern const Option *const summary_mode_option;

/* The engine of `run`, `equal` and the REPL: the machine, summaries or both, as the options say.
 * `portion` is 1, or less where several such engines run side by side (summary/race.h). Otherwise
 * this is as jit_open_table. */
Engine *engines_open(const AppliedTerm *applied, const EngineOptions *options, double portion);

/* As driver_run, for terms that have been read. */
Status engines_drive(const BuiltinEngine *engine, const Terms *terms, const RunOptions *options,
                     char *const *arguments, size_t argument_count);

#endif

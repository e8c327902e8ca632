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

/* --exact and --summaries, whose settings are a SummarySettings, and the second of them alone. */
extern const Option summary_options[];
extern const Option *const summary_mode_option;

/* The engine of `run`, `equal` and the REPL: the machine, summaries or both, as the options say.
 * Otherwise as jit_open_table. */
Engine *engine_open(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                    const EngineOptions *options);

/* The same, where summaries get only a portion of their share of time and memory. */
Engine *engine_open_portion(const Subject *subject, const EngineOptions *options, double portion);

/* For a Subject: has Ctrl-C or the deadline been noted? */
bool engine_is_stopped(void);

/* As drive, for terms that have been read. */
Status engine_drive(const BuiltinEngine *engine, const Terms *terms, const RunOptions *options,
                    char *const *arguments, size_t argument_count);

#endif

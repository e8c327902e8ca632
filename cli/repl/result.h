/* Runs a term of the REPL, and shows its result. */
#ifndef LAMC_CLI_REPL_RESULT_H
#define LAMC_CLI_REPL_RESULT_H

#include "driver/engine_run.h"
#include "driver/result_names.h"

typedef struct {
    Session *session;
    NamedResult *names;
    const CodeTable *table;
    EngineOptions options;
    bool wants_counts; /* so a result that is cut is still run to its end */

    /* Zero at the start. The caller closes the run's engine, if there is one. */
    EngineRun run;
    ResultRequest request;
    bool output_failed;
} ReplResult;

/* For a pipe: the whole normal form as it is found, and then its names. */
Status result_print(ReplResult *result);

/* For a terminal: the value and its other names, in a few lines at most, and then the normal form
 * if that is another text and fits on a line. */
Status result_show(ReplResult *result);

#endif

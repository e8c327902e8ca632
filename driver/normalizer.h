/* Takes one term after another from its code table to the text of its normal form. Plain runs and
 * --batch have this in common. */
#ifndef LAMC_DRIVER_NORMALIZER_H
#define LAMC_DRIVER_NORMALIZER_H

#include "driver/engine_run.h"
#include "driver/run_options.h"
#include "frontend/stream.h"
#include "runtime/program.h"

/* Opens an engine on one term of the program, applied to the arguments. Returns NULL when memory
 * runs out. jit_open is such a function. */
typedef Engine *EngineOpener(const Program *program, size_t term, const CodeTable *arguments,
                             size_t argument_count, const EngineOptions *options);

typedef struct {
    /* The caller sets and owns these. */
    EngineOpener *open_engine;
    const RunOptions *options;
    Program program;
    CodeTable *tables; /* room for the current term, and then the ARGs */
    size_t argument_count;
    const TermStream *stream; /* where the terms come from, or NULL */

    /* normalizer_prepare sets these. */
    EngineOptions engine_options;
    Printer *printer; /* reports a failed write, and leaves other failures in printer_problem */
    Format format;
    CodeTable definitions; /* those that the printer has, for FORMAT_VALUE */
    uint64_t definitions_version;
    EngineRun blank; /* each run starts as a copy of this, so the caller may add callbacks here */

    /* The current term. */
    ResultRequest request;
    EngineRun run;
} Normalizer;

/* The text goes to `out`, or stays in the printer if that is NULL. The caller must close the
 * printer. */
Status normalizer_prepare(Normalizer *normalizer, FILE *out);

/* Changes the cap on memory, and replaces the printer. Returns false when memory runs out. */
bool normalizer_set_cap(Normalizer *normalizer, FILE *out, size_t max_memory);

/* Runs a term of the program into the printer. This fails if input or output fails, which has then
 * been reported, or if the printer does. Otherwise normalizer->run tells how the run ended. */
Status normalizer_run(Normalizer *normalizer, size_t term);

/* For FORMAT_VALUE an engine is first asked for GOAL_NAT. This tells whether a request that it has
 * answered is enough to print the value. If not, the term must be run again for its pieces. */
bool normalizer_has_value(const ResultRequest *request, const CodeTable *definitions);

/* The counts of that run, and the size of the term with its ARGs. */
Counts normalizer_counts(const Normalizer *normalizer);
uint64_t normalizer_term_size(const Normalizer *normalizer);

/* Closes the engine of that run, and with it the digits of its counts. */
void normalizer_release(Normalizer *normalizer);

#endif

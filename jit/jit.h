/* The fast engine: the runtime's machine, with all that it takes to run code that arrives as a
 * table.
 *
 * A table is first tried in a short run (short_run.h). If it does not finish there, the table
 * walker runs it (walker.h), and it is compiled to machine code once that pays (first_walk.h,
 * tiering.h). A long run is sampled, whoever compiled it, and its hot code is compiled again
 * (sampler.h). */
#ifndef LAMC_JIT_JIT_H
#define LAMC_JIT_JIT_H

#include "runtime/program.h"

/* Each gives NULL when memory runs out. The tables must outlive the engine. */

/* Runs one term of a program, compiled or not, applied to the arguments. */
Engine *jit_open(const Program *program, size_t term, const CodeTable *arguments,
                 size_t argument_count, const EngineOptions *options);

/* Runs a table, applied to the arguments, as at -O2. */
Engine *jit_open_table(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                       const EngineOptions *options);

#endif

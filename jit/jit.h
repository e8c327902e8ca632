/* Opens the fast engine. */
#ifndef LAMC_JIT_JIT_H
#define LAMC_JIT_JIT_H

#include "runtime/program.h"

/* Each gives NULL when memory runs out. The tables must outlive the engine. */

/* Runs one term of a program, applied to the arguments. */
Engine *jit_open(const Program *program, size_t term, const CodeTable *arguments,
                 size_t argument_count, const EngineOptions *options);

/* Runs a table, applied to the arguments. It is compiled as far as it is used. */
Engine *jit_open_table(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                       const EngineOptions *options);

#endif

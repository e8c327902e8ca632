/* The engine of `lamc run`: it starts in the table walker and moves to compiled code. */
#ifndef LAMC_CODEGEN_TIERED_H
#define LAMC_CODEGEN_TIERED_H

#include "runtime/program.h"

/* NULL when memory runs out. The tables must outlive the engine. */
Engine *tiered_open(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                    const EngineOptions *options);

#endif

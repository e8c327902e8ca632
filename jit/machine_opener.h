/* Opens a machine with the walker, the tiering and the sampler on its hooks. */
#ifndef LAMC_JIT_MACHINE_OPENER_H
#define LAMC_JIT_MACHINE_OPENER_H

#include "jit/tiering.h"

/* All of it must outlive the engine. */
typedef struct {
    const CodeTable *table;
    const Image *image; /* the table's code, or NULL */
    LowerOptions lowering;
    const CodeTable *arguments;
    size_t argument_count;
} JitTask;

/* The nodes that have no code, and that the walker would run. */
uint64_t machine_opener_count_walked(const JitTask *task);

/* NULL when memory runs out. */
Engine *machine_opener_open(const JitTask *task, const EngineOptions *options, TieringStart start);

/* The words that the machine of such an engine has allocated, up to its last collection. */
uint64_t machine_opener_allocated(const Engine *engine);

#endif

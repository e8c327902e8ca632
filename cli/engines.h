/* The two engines that run terms inside lamc itself. */
#ifndef LAMC_CLI_ENGINES_H
#define LAMC_CLI_ENGINES_H

#include "runtime/driver.h"

typedef struct {
    EngineOpener *open;
    uint64_t level; /* of the compiled programs that it behaves like */
} BuiltinEngine;

extern const BuiltinEngine tiered_engine, reference_engine;

/* As drive, for terms that have been read. */
Status engine_drive(const BuiltinEngine *engine, const Terms *terms, const RunOptions *options,
                    char *const *arguments, size_t argument_count);

#endif

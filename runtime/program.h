/* The terms that a process runs: those of a compiled program, or those that lamc has just read. */
#ifndef LAMC_RUNTIME_PROGRAM_H
#define LAMC_RUNTIME_PROGRAM_H

#include "base/arena.h"
#include "frontend/code.h"
#include "runtime/abi.h"
#include "runtime/engine.h"

/* A view, with the meanings of CompiledProgram's fields. */
typedef struct {
    uint64_t level, has_counts, term_count;
    const CodeTable *tables; /* one for each term */
    const uint64_t *lines;   /* where each term starts in its file */
    const Image *terms;
    const uint8_t *rest;
    uint64_t rest_size;
} Program;

/* The tables and lines live in the arena. The tables are NULL if memory runs out. */
Program program_unpack(const CompiledProgram *compiled, Arena *arena);

#endif

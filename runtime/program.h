/* The terms that a process runs: those of a compiled program, or those that lamc has just read. */
#ifndef LAMC_RUNTIME_PROGRAM_H
#define LAMC_RUNTIME_PROGRAM_H

#include "frontend/code.h"
#include "runtime/engine.h"

/* Generated code fills this in. Every field is one word, so that an emitter needs no layout. */
typedef struct {
    uint64_t level;      /* 0, 1 or 2 */
    uint64_t has_counts; /* 0 under --no-counts */
    uint64_t term_count;
    const CodeTable *tables; /* one for each term, as are the lines */
    const uint64_t *lines;
    const struct CompiledTerm *terms; /* their code, or NULL if they stay as tables */
    const CodeNode
        *packed; /* with the names: what a compiled program stores in place of the tables */
    const char *names;
    uint64_t names_size;
    const uint8_t *rest; /* what followed the term in a BLC file */
    uint64_t rest_size;
} Program;

/* The whole of a compiled program's main function. */
int program_main(const Program *program, int argc, char **argv);

#endif

/* A compiled program as the runtime sees it, and the two ways to start the machine. */
#ifndef LAMC_RUNTIME_PROGRAM_H
#define LAMC_RUNTIME_PROGRAM_H

#include "frontend/code.h"
#include "runtime/engine.h"

/* Generated code fills this in. Every field is one word, so that an emitter needs no layout. */
typedef struct {
    uint64_t level;      /* 0, 1 or 2 */
    uint64_t has_counts; /* 0 under --no-counts */
    uint64_t term_count;
    const CodeTable *tables; /* with the lines, one for each term; see frontend/packed_terms.h */
    const uint64_t *lines;
    const struct CompiledTerm *terms; /* their code, if the back end has compiled it */
    const uint8_t
        *native; /* or else the Native of the one term; with neither they stay as tables */
    const CodeNode *packed;
    const char *names;
    uint64_t names_size;
    const uint8_t *rest; /* what followed the term in a BLC file */
    uint64_t rest_size;
} Program;

/* The whole of a compiled program's main function. */
int program_main(const Program *program, int argc, char **argv);

#endif

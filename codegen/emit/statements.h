/* Instructions as C statements, for `--emit c` and `--emit ir` alike. */
#ifndef LAMC_CODEGEN_EMIT_STATEMENTS_H
#define LAMC_CODEGEN_EMIT_STATEMENTS_H

#include "codegen/lower/unit.h"

#include <stdio.h>

typedef struct {
    const Unit *unit;
    FILE *out;
    int depth;         /* of the open `if`s */
    uint32_t declared; /* temporaries are numbered in the order in which they are first set */
} TextWriter;

/* The body of a label, a line for each instruction. The caller checks the stream for errors. */
void statements_write(TextWriter *writer, const Symbol *label);

void statements_write_operand(const TextWriter *writer, Operand operand);

#endif

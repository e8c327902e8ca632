/* Instructions as C statements, for `--emit c` and `--emit ir` alike. */
#ifndef LAMC_CODEGEN_EMIT_STATEMENTS_H
#define LAMC_CODEGEN_EMIT_STATEMENTS_H

#include "codegen/lower/unit.h"

#include <stdio.h>

/* Writes the body of a label that is not a hot one, with comments that name the transitions. The
 * caller checks the stream for errors. */
void statements_write(const Unit *unit, const Symbol *label, FILE *out);

#endif

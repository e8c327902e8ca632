/* `--emit ir`: the lowered form as text for people. Its layout is no promise. */
#ifndef LAMC_CODEGEN_EMIT_EMIT_IR_H
#define LAMC_CODEGEN_EMIT_EMIT_IR_H

#include "codegen/lower/unit.h"

#include <stdio.h>

/* The caller checks the stream for errors. */
void emit_ir(const Unit *unit, FILE *out);

#endif

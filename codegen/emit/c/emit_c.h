/* The C emitter. The caller checks the stream for errors. */
#ifndef LAMC_CODEGEN_EMIT_C_EMIT_C_H
#define LAMC_CODEGEN_EMIT_C_EMIT_C_H

#include "codegen/lower/unit.h"

#include <stdio.h>

/* One part, to be linked with the others and the built runtime. It includes no file of lamc's.
 * If bulk is the path of bulk_out, large arrays go there, and the part refers to them. */
void emit_c_part(const Unit *unit, size_t part, FILE *out, const char *bulk, FILE *bulk_out);

/* The whole program and the runtime's sources, as one self-contained file. */
void emit_c_whole(const Unit *unit, FILE *out);

#endif

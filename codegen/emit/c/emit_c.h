/* The C emitter. The caller checks the streams for errors. No output includes a file of lamc's. */
#ifndef LAMC_CODEGEN_EMIT_C_EMIT_C_H
#define LAMC_CODEGEN_EMIT_C_EMIT_C_H

#include "codegen/emit/c/c_data.h"

/* One part, or UNIT_WHOLE, to be linked with a runtime. Large arrays go to the bulk file, unless
 * that is NULL. A unit with machine code needs one. */
void emit_c_part(const Unit *unit, size_t part, BulkFile *bulk, FILE *out);

/* The unit's runtime alone, for a C compiler that cannot link the one that is installed. */
void emit_c_runtime(const Unit *unit, FILE *out);

/* `--emit c`: the program of these terms and then its runtime, as one file for people to read. */
void emit_c_whole(const Unit *unit, const CodeTable *tables, size_t term_count, FILE *out);

#endif

/* The arrays of a unit as C. The caller checks the streams for errors. */
#ifndef LAMC_CODEGEN_EMIT_C_C_DATA_H
#define LAMC_CODEGEN_EMIT_C_C_DATA_H

#include "codegen/lower/unit.h"

#include <stdio.h>

/* The C type of the array's elements. */
const char *c_data_element(const Symbol *array);

/* Writes the array's initializer. */
void c_data_write(const Unit *unit, const Symbol *array, FILE *out);

/* A file of raw bytes, which the assembler copies at once where a compiler would parse for long. It
 * must still be there when the C is assembled. */
typedef struct {
    const char *path;
    FILE *file;
    size_t size;
} BulkFile;

/* Defines the array by a reference to the bulk file, if it is large, or is machine code or the
 * descriptors of that. Otherwise it does nothing, and gives false. */
bool c_data_write_in_bulk(const Symbol *array, const char *name, BulkFile *bulk, FILE *out);

#endif

/* The runtime as text, for generated C. The build makes both arrays of lamc's own sources. */
#ifndef LAMC_CODEGEN_EMIT_C_RUNTIME_TEXT_H
#define LAMC_CODEGEN_EMIT_C_RUNTIME_TEXT_H

/* runtime/abi.h, after the project's headers that it includes. */
extern const char runtime_abi_text[];

/* Every header and then every source, as one translation unit that needs only libc. */
extern const char runtime_source_text[];

#endif

/* The runtime as text, for generated C. The build makes these arrays of lamc's own sources. */
#ifndef LAMC_CODEGEN_EMIT_C_RUNTIME_TEXT_H
#define LAMC_CODEGEN_EMIT_C_RUNTIME_TEXT_H

/* runtime/abi.h. */
extern const char runtime_abi_text[];

/* The sources of each runtime, each after its headers, to follow runtime/abi.h in one file. */
extern const char runtime_full_text[], runtime_small_fused_text[], runtime_small_stepwise_text[];

#endif

/* AArch64, with the calling convention of its procedure call standard (AAPCS64). */
#ifndef LAMC_CODEGEN_EMIT_NATIVE_AARCH64_A64_PROCESSOR_H
#define LAMC_CODEGEN_EMIT_NATIVE_AARCH64_A64_PROCESSOR_H

#include "codegen/emit/native/processor.h"

extern const Processor a64_processor;

#endif

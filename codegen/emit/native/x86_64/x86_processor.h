/* x86-64, with the calling convention of the System V ABI. */
#ifndef LAMC_CODEGEN_EMIT_NATIVE_X86_64_X86_PROCESSOR_H
#define LAMC_CODEGEN_EMIT_NATIVE_X86_64_X86_PROCESSOR_H

#include "codegen/emit/native/processor.h"

extern const Processor x86_processor;

#endif

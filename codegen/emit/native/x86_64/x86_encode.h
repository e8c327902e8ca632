/* The encodings of the few x86-64 instructions that labels need. */
#ifndef LAMC_CODEGEN_EMIT_NATIVE_X86_64_X86_ENCODE_H
#define LAMC_CODEGEN_EMIT_NATIVE_X86_64_X86_ENCODE_H

#include "codegen/emit/native/place.h"

#include <stdbool.h>

/* clang-format off */
typedef enum {
    X86_AX, X86_CX, X86_DX, X86_BX, X86_SP, X86_BP, X86_SI, X86_DI,
    X86_R8, X86_R9, X86_R10, X86_R11, X86_R12, X86_R13, X86_R14, X86_R15
} X86Register;
/* clang-format on */

static inline bool x86_fits(uint64_t value) {
    return (int64_t)value == (int32_t)value;
}

typedef enum {
    X86_ADD = 0,
    X86_OR = 1,
    X86_AND = 4,
    X86_SUBTRACT = 5,
    X86_COMPARE = 7
} X86Operation;

typedef enum { X86_LEFT = 4, X86_RIGHT } X86Direction;

typedef enum { X86_EQUAL = 4, X86_UNEQUAL, X86_AT_MOST, X86_ABOVE, X86_ALWAYS = 16 } X86Condition;

/* Each writes at *code, where there must be room, and advances it. Of two places, at most one is in
 * memory. */
void x86_move(uint8_t **code, NativePlace to, NativePlace from);
void x86_move_half(uint8_t **code, X86Register to, NativePlace from); /* the low 32 bits */
void x86_move_number(uint8_t **code, X86Register to, uint64_t value);
void x86_address(uint8_t **code, X86Register to, NativePlace memory);
void x86_operate(uint8_t **code, X86Operation operation, NativePlace to, NativePlace with);
void x86_shift(uint8_t **code, X86Direction direction, X86Register target, uint8_t bits);
void x86_push(uint8_t **code, X86Register source);
void x86_pop(uint8_t **code, X86Register target);
void x86_call(uint8_t **code, NativePlace address);
void x86_jump_through(uint8_t **code, NativePlace address);
void x86_return(uint8_t **code);
void x86_trap(uint8_t **code);

/* Loads the address of other code. Its distance is left open, as a jump's is. */
void x86_address_of_code(uint8_t **code, X86Register to);

/* A jump's distance is left open. x86_patch_jump sets it, given the offsets of the jump's end and
 * of its target. It gives false if they are too far apart. */
void x86_jump(uint8_t **code, X86Condition condition);
bool x86_patch_jump(uint8_t *start, uint32_t jump_end, uint32_t target);

#endif

/* The encodings of the few AArch64 instructions that labels need. Each is one 32-bit word.
 *
 * An immediate has few bits, so each kind has a test of whether a number fits. The caller puts any
 * other number in a register first. */
#ifndef LAMC_CODEGEN_EMIT_NATIVE_AARCH64_A64_ENCODE_H
#define LAMC_CODEGEN_EMIT_NATIVE_AARCH64_A64_ENCODE_H

#include <stdbool.h>
#include <stdint.h>

/* A register is its number, from 0 to 30. The number 31 is the C stack's pointer in an address and
 * in an addition of an immediate, and zero anywhere else. */
enum { A64_FRAME = 29, A64_LINK = 30, A64_SP = 31, A64_ZERO = 31 };

enum { A64_INSTRUCTION_BYTES = 4, A64_CONDITION_REACH = 1 << 20 };

typedef enum { A64_ADD, A64_SUBTRACT, A64_COMPARE, A64_AND, A64_OR } A64Operation;
typedef enum { A64_STORE, A64_LOAD } A64Access;

typedef enum {
    A64_EQUAL = 0,
    A64_UNEQUAL = 1,
    A64_ABOVE = 8,
    A64_AT_MOST = 9,
    A64_ALWAYS = 14
} A64Condition;

/* Each function below that takes `code` writes at *code, where there must be room, and advances it.
 */
void a64_move(uint8_t **code, unsigned to, unsigned from);
void a64_move_number(uint8_t **code, unsigned to, uint64_t value); /* in one to four instructions */

/* to = a OPERATION (b << shift). For A64_COMPARE, `to` is A64_ZERO. */
void a64_operate(uint8_t **code, A64Operation operation, unsigned to, unsigned a, unsigned b,
                 unsigned shift);

/* The same with a number. Addition, subtraction and comparison take 12 bits, which may be shifted
 * by 12. Of the masks that A64_AND and A64_OR could take, only a single run of ones is used. */
bool a64_fits_immediate(A64Operation operation, uint64_t value);
void a64_operate_immediate(uint8_t **code, A64Operation operation, unsigned to, unsigned a,
                           uint64_t value);

void a64_shift_left(uint8_t **code, unsigned to, unsigned from, unsigned bits);
void a64_shift_right(uint8_t **code, unsigned to, unsigned from, unsigned bits);

/* Loads or stores the word base[words], or base[index] where the index is a register. */
bool a64_fits_offset(uint64_t words);
void a64_access(uint8_t **code, A64Access access, unsigned name, unsigned base, uint64_t words);
void a64_access_indexed(uint8_t **code, A64Access access, unsigned name, unsigned base,
                        unsigned index);

/* The C stack must stay aligned to 16 bytes, so registers go there in pairs. */
void a64_push(uint8_t **code, unsigned first, unsigned second);
void a64_pop(uint8_t **code, unsigned first, unsigned second);

void a64_call(uint8_t **code, unsigned address);
void a64_jump_through(uint8_t **code, unsigned address);
void a64_return(uint8_t **code);

/* Marks where an indirect call may land, for systems that check this. Others ignore the mark. */
void a64_branch_target(uint8_t **code);

/* These leave a distance open. A conditional jump reaches 1 MiB either way, any other 128 MiB, and
 * the address of code 2 GiB. */
void a64_jump(uint8_t **code, A64Condition condition);
void a64_address_of_code(uint8_t **code, unsigned to, unsigned scratch);

/* Sets the open distance that ends at the offset `end`. Gives false if the target is too far. */
bool a64_patch(uint8_t *start, uint32_t end, uint32_t target);

#endif

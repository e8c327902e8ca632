/* Writes AArch64 instructions as bytes. The comments give the assembler's names for them. */
#include "codegen/emit/native/aarch64/a64_encode.h"

#include <stddef.h>

#define A64_JUMP UINT32_C(0x14000000)        /* b */
#define A64_JUMP_IF UINT32_C(0x54000000)     /* b.cond */
#define A64_SET_HALF UINT32_C(0xd2800000)    /* movz */
#define A64_SET_INVERSE UINT32_C(0x92800000) /* movn */
#define A64_KEEP_REST UINT32_C(0xf2800000)   /* movk */

static void a64_put(uint8_t **code, uint32_t instruction) {
    for (unsigned i = 0; i < A64_INSTRUCTION_BYTES; i++)
        *(*code)++ = (uint8_t)(instruction >> 8 * i);
}

/* Sets more bits in an instruction that has been written. */
static void a64_fill_in(uint8_t *instruction, uint32_t bits) {
    for (unsigned i = 0; i < A64_INSTRUCTION_BYTES; i++)
        instruction[i] |= (uint8_t)(bits >> 8 * i);
}

static uint32_t a64_half(uint64_t value, unsigned half) {
    return (uint16_t)(value >> 16 * half);
}

void a64_move(uint8_t **code, unsigned to, unsigned from) {
    if (to != from)
        a64_operate(code, A64_OR, to, A64_ZERO, from, 0);
}

/* The first instruction sets 16 bits, and fills the rest with zeros or with ones. Each further one
 * sets 16 bits that differ from that filling. */
void a64_move_number(uint8_t **code, unsigned to, uint64_t value) {
    int more_ones = 0;
    for (unsigned half = 0; half < 4; half++)
        more_ones += (a64_half(value, half) == UINT16_MAX) - (a64_half(value, half) == 0);
    uint64_t differing = more_ones > 0 ? ~value : value;
    unsigned first = differing ? (unsigned)__builtin_ctzll(differing) / 16 : 0;
    a64_put(code, (more_ones > 0 ? A64_SET_INVERSE : A64_SET_HALF) | first << 21 |
                      a64_half(differing, first) << 5 | to);
    for (unsigned half = first + 1; half < 4; half++)
        if (a64_half(differing, half))
            a64_put(code, A64_KEEP_REST | half << 21 | a64_half(value, half) << 5 | to);
}

void a64_operate(uint8_t **code, A64Operation operation, unsigned to, unsigned a, unsigned b,
                 unsigned shift) {
    static const uint32_t opcodes[] = {[A64_ADD] = 0x8b000000,
                                       [A64_SUBTRACT] = 0xcb000000,
                                       [A64_COMPARE] = 0xeb000000,
                                       [A64_AND] = 0x8a000000,
                                       [A64_OR] = 0xaa000000};
    a64_put(code, opcodes[operation] | b << 16 | shift << 10 | a << 5 | to);
}

bool a64_fits_immediate(A64Operation operation, uint64_t value) {
    if (operation < A64_AND)
        return value < 1 << 12 || (value < 1 << 24 && value % (1 << 12) == 0);
    uint64_t filled = value | (value - 1); /* with ones below its lowest */
    return value && ~value && (filled & (filled + 1)) == 0;
}

/* A mask is given as the length of its run, and how far that is rotated to the right. */
void a64_operate_immediate(uint8_t **code, A64Operation operation, unsigned to, unsigned a,
                           uint64_t value) {
    static const uint32_t opcodes[] = {[A64_ADD] = 0x91000000,
                                       [A64_SUBTRACT] = 0xd1000000,
                                       [A64_COMPARE] = 0xf1000000,
                                       [A64_AND] = 0x92400000,
                                       [A64_OR] = 0xb2400000};
    uint32_t immediate = (uint32_t)(value < 1 << 12 ? value : 1 << 12 | value >> 12);
    if (operation >= A64_AND)
        immediate =
            (uint32_t)((64 - __builtin_ctzll(value)) % 64 << 6 | (__builtin_popcountll(value) - 1));
    a64_put(code, opcodes[operation] | immediate << 10 | a << 5 | to);
}

/* ubfm: rotates to the right, and keeps the bits that were at or below `highest`. */
static void a64_move_bits(uint8_t **code, unsigned to, unsigned from, unsigned rotation,
                          unsigned highest) {
    a64_put(code, 0xd3400000 | rotation << 16 | highest << 10 | from << 5 | to);
}

void a64_shift_left(uint8_t **code, unsigned to, unsigned from, unsigned bits) {
    a64_move_bits(code, to, from, (64 - bits) % 64, 63 - bits);
}

void a64_shift_right(uint8_t **code, unsigned to, unsigned from, unsigned bits) {
    a64_move_bits(code, to, from, bits, 63);
}

/* ldr and str take 12 bits of words upwards, and ldur and stur 8 bits of bytes downwards. */
bool a64_fits_offset(uint64_t words) {
    return words < 1 << 12 || -words <= 32;
}

void a64_access(uint8_t **code, A64Access access, unsigned name, unsigned base, uint64_t words) {
    uint32_t form = words < 1 << 12 ? 0xf9000000 | (uint32_t)words << 10
                                    : 0xf8000000 | (uint32_t)(words * 8 % 512) << 12;
    a64_put(code, form | (uint32_t)access << 22 | base << 5 | name);
}

void a64_access_indexed(uint8_t **code, A64Access access, unsigned name, unsigned base,
                        unsigned index) {
    a64_put(code, 0xf8207800 | (uint32_t)access << 22 | index << 16 | base << 5 | name);
}

void a64_push(uint8_t **code, unsigned first, unsigned second) {
    a64_put(code, 0xa9bf03e0 | second << 10 | first); /* stp first, second, [sp, #-16]! */
}

void a64_pop(uint8_t **code, unsigned first, unsigned second) {
    a64_put(code, 0xa8c103e0 | second << 10 | first); /* ldp first, second, [sp], #16 */
}

void a64_call(uint8_t **code, unsigned address) {
    a64_put(code, 0xd63f0000 | address << 5); /* blr */
}

void a64_jump_through(uint8_t **code, unsigned address) {
    a64_put(code, 0xd61f0000 | address << 5); /* br */
}

void a64_return(uint8_t **code) {
    a64_put(code, 0xd65f03c0);
}

void a64_branch_target(uint8_t **code) {
    a64_put(code, 0xd503245f); /* bti c */
}

void a64_jump(uint8_t **code, A64Condition condition) {
    a64_put(code, condition == A64_ALWAYS ? A64_JUMP : A64_JUMP_IF | condition);
}

/* adr reaches only 1 MiB, and adrp would tie the code to its place in a page. So adr gives the
 * place of the sequence itself, and a signed 32-bit distance is added. */
void a64_address_of_code(uint8_t **code, unsigned to, unsigned scratch) {
    a64_put(code, 0x10000000 | to); /* adr to, . */
    a64_put(code, A64_SET_HALF | scratch);
    a64_put(code, A64_KEEP_REST | 1 << 21 | scratch);
    a64_put(code, 0x8b20c000 | scratch << 16 | to << 5 | to); /* add to, to, scratch, sxtw */
}

static bool a64_fits_signed(int64_t value, unsigned bits) {
    return value >= -(INT64_C(1) << (bits - 1)) && value < INT64_C(1) << (bits - 1);
}

/* A jump counts instructions from its own start. */
static bool a64_patch_jump(uint8_t *jump, int64_t distance, unsigned bits, unsigned shift) {
    int64_t instructions = distance / A64_INSTRUCTION_BYTES;
    a64_fill_in(jump, (uint32_t)instructions % (UINT32_C(1) << bits) << shift);
    return a64_fits_signed(instructions, bits);
}

/* The top byte of the last instruction tells which of the three kinds it is. */
bool a64_patch(uint8_t *start, uint32_t end, uint32_t target) {
    uint32_t opcode = (uint32_t)start[end - 1] << 24, last = end - A64_INSTRUCTION_BYTES;
    if (opcode == A64_JUMP)
        return a64_patch_jump(start + last, (int64_t)target - last, 26, 0);
    if (opcode == A64_JUMP_IF)
        return a64_patch_jump(start + last, (int64_t)target - last, 19, 5);
    uint32_t first = end - 4 * A64_INSTRUCTION_BYTES;
    int64_t distance = (int64_t)target - first;
    for (unsigned half = 0; half < 2; half++)
        a64_fill_in(start + first + (size_t)(1 + half) * A64_INSTRUCTION_BYTES,
                    a64_half((uint64_t)distance, half) << 5);
    return a64_fits_signed(distance, 32);
}

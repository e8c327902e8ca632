/* Each AArch64 encoding is the one that Clang's assembler gives for the same instruction. */
#include "base/os/tool/scratch.h"
#include "base/os/tool/subprocess.h"
#include "codegen/emit/native/aarch64/a64_encode.h"
#include "tests/support/tap.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_INSTRUCTIONS = 1 << 14, SIZE = A64_INSTRUCTION_BYTES };

static const char marker[] = "the code follows"; /* a multiple of SIZE */
static uint8_t ours[MOST_INSTRUCTIONS * SIZE], *next = ours;
static char lines[MOST_INSTRUCTIONS][64];
static size_t line_count;

/* Gives the assembler's text for the next instruction that has been encoded. */
static void TAP_FORMAT(1) means(const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(lines[line_count++], sizeof *lines, format, values);
    va_end(values);
}

/* Every register but 31 comes in every position. */
static void encode_registers(unsigned a, unsigned b, unsigned c) {
    static const char *const names[] = {[A64_ADD] = "add",
                                        [A64_SUBTRACT] = "sub",
                                        [A64_COMPARE] = "subs",
                                        [A64_AND] = "and",
                                        [A64_OR] = "orr"};
    for (A64Operation operation = A64_ADD; operation <= A64_OR; operation++) {
        a64_operate(&next, operation, a, b, c, a % 4);
        means("%s x%u, x%u, x%u, lsl #%u", names[operation], a, b, c, a % 4);
    }
    static const uint64_t numbers[] = {0, 1, 4095, 4096, 0xfff000};
    for (A64Operation operation = A64_ADD; operation <= A64_COMPARE; operation++) {
        a64_operate_immediate(&next, operation, a, b, numbers[a % 5]);
        means("%s x%u, x%u, #%" PRIu64, names[operation], a, b, numbers[a % 5]);
    }
    static const int64_t offsets[] = {0, 1, 4095, -1, -32};
    for (A64Access access = A64_STORE; access <= A64_LOAD; access++) {
        const char *name = access == A64_LOAD ? "ldr" : "str";
        a64_access(&next, access, a, b, (uint64_t)offsets[a % 5]);
        means("%s x%u, [x%u, #%" PRId64 "]", name, a, b, 8 * offsets[a % 5]);
        a64_access_indexed(&next, access, a, b, c);
        means("%s x%u, [x%u, x%u, lsl #3]", name, a, b, c);
    }
    a64_move(&next, a, b);
    means("mov x%u, x%u", a, b);
    a64_push(&next, a, b);
    means("stp x%u, x%u, [sp, #-16]!", a, b);
    a64_pop(&next, a, b);
    means("ldp x%u, x%u, [sp], #16", a, b);
    a64_call(&next, a);
    means("blr x%u", a);
    a64_jump_through(&next, a);
    means("br x%u", a);
}

static void encode_masks_and_shifts(void) {
    bool all_fit = true;
    for (unsigned low = 0; low < 64; low++) {
        a64_shift_left(&next, 1, 2, low);
        means("lsl x1, x2, #%u", low);
        a64_shift_right(&next, 1, 2, low);
        means("lsr x1, x2, #%u", low);
        for (unsigned length = 1; length < 64 && low + length <= 64; length++) {
            uint64_t mask = ((UINT64_C(1) << length) - 1) << low;
            all_fit &= a64_fits_immediate(A64_AND, mask);
            a64_operate_immediate(&next, length % 2 ? A64_AND : A64_OR, 3, 4, mask);
            means("%s x3, x4, #0x%" PRIx64, length % 2 ? "and" : "orr", mask);
        }
    }
    tap_ok(all_fit, "each run of ones is an immediate");
    tap_ok(!a64_fits_immediate(A64_AND, 0) && !a64_fits_immediate(A64_AND, UINT64_MAX) &&
               !a64_fits_immediate(A64_OR, 5) && !a64_fits_immediate(A64_ADD, 4097) &&
               !a64_fits_immediate(A64_ADD, 1 << 24) && !a64_fits_offset(4096) &&
               !a64_fits_offset((uint64_t)-33),
           "numbers just past each range are not");
}

static void encode_the_rest(void) {
    a64_move_number(&next, 5, 0);
    means("movz x5, #0");
    a64_move_number(&next, 5, UINT64_C(1) << 31);
    means("movz x5, #0x8000, lsl #16");
    a64_move_number(&next, 5, UINT64_MAX);
    means("movn x5, #0");
    a64_move_number(&next, 5, UINT64_C(0xffff0001fffffffe));
    means("movn x5, #1");
    means("movk x5, #1, lsl #32");
    a64_move_number(&next, 5, UINT64_C(0x123456780000def0));
    means("movz x5, #0xdef0");
    means("movk x5, #0x5678, lsl #32");
    means("movk x5, #0x1234, lsl #48");
    a64_operate_immediate(&next, A64_ADD, A64_FRAME, A64_SP, 0);
    means("mov x29, sp");
    a64_operate(&next, A64_COMPARE, A64_ZERO, 1, 2, 0);
    means("cmp x1, x2");
    a64_access(&next, A64_STORE, A64_ZERO, 1, 2);
    means("str xzr, [x1, #16]");
    a64_return(&next);
    means("ret");
    a64_branch_target(&next);
    means("bti c");
}

/* Encodes a jump in the middle of a large space, so that it can go far either way. */
static bool encode_jump(A64Condition condition, int32_t distance, uint8_t jump[SIZE]) {
    enum { MIDDLE = (1 << 27) + 64 };
    static uint8_t *space;
    if (!space && !(space = calloc(1, MIDDLE + SIZE)))
        abort();
    a64_jump(&(uint8_t *){space + MIDDLE}, condition);
    bool reaches = a64_patch(space, MIDDLE + SIZE, (uint32_t)(MIDDLE + distance));
    memcpy(jump, space + MIDDLE, SIZE);
    return reaches;
}

static void encode_jumps(A64Condition condition, const char *name, int32_t reach) {
    const int32_t distances[] = {0, SIZE, -SIZE, reach - SIZE, -reach};
    bool all_reach = true;
    for (size_t i = 0; i < sizeof distances / sizeof *distances; i++, next += SIZE) {
        all_reach &= encode_jump(condition, distances[i], next);
        means("%s #%" PRId32, name, distances[i]);
    }
    uint8_t unused[SIZE];
    tap_ok(all_reach && !encode_jump(condition, reach, unused) &&
               !encode_jump(condition, -reach - SIZE, unused),
           "%s reaches %" PRId32 " bytes, and no further", name, reach);
}

static void encode_address(int32_t distance) {
    uint32_t first = (uint32_t)(next - ours);
    a64_address_of_code(&next, 7, 17);
    a64_patch(ours, (uint32_t)(next - ours), first + (uint32_t)distance);
    means("adr x7, #0");
    means("movz x17, #%" PRIu32, (uint32_t)distance % 65536);
    means("movk x17, #%" PRIu32 ", lsl #16", (uint32_t)distance / 65536);
    means("add x7, x7, w17, sxtw");
}

/* Gives the assembler's code, or NULL. */
static const uint8_t *assemble(void) {
    static uint8_t bytes[2 * sizeof ours];
    char source[FILENAME_MAX], object[FILENAME_MAX];
    FILE *file = scratch_path(source, "code.s") && scratch_path(object, "code.o")
                     ? fopen(source, "w")
                     : NULL;
    if (!file)
        return NULL;
    fprintf(file, ".ascii \"%s\"\n", marker);
    for (size_t i = 0; i < line_count; i++)
        fprintf(file, "%s\n", lines[i]);
    fclose(file);
    Subprocess clang = {0};
    if (subprocess_spawn(&clang, (const char *[]){"clang", "--target=aarch64-linux-gnu", "-c",
                                                  source, "-o", object, NULL}) != 0)
        return NULL;
    while (!subprocess_poll(&clang, 1))
        continue;
    if (!(file = fopen(object, "rb")))
        return NULL;
    const uint8_t *found =
        memmem(bytes, fread(bytes, 1, sizeof ours, file), marker, strlen(marker));
    fclose(file);
    return found ? found + strlen(marker) : NULL;
}

int main(void) {
    for (unsigned name = 0; name < 31; name++)
        encode_registers(name, (name + 7) % 31, (name + 19) % 31);
    encode_masks_and_shifts();
    encode_the_rest();
    encode_jumps(A64_EQUAL, "b.eq", A64_CONDITION_REACH);
    encode_jumps(A64_UNEQUAL, "b.ne", A64_CONDITION_REACH);
    encode_jumps(A64_ABOVE, "b.hi", A64_CONDITION_REACH);
    encode_jumps(A64_AT_MOST, "b.ls", A64_CONDITION_REACH);
    encode_jumps(A64_ALWAYS, "b", 1 << 27);
    encode_address(0x12345678);
    encode_address(-400);
    tap_equal_number((uint64_t)(next - ours), line_count * SIZE, "each instruction has a text");

    const uint8_t *theirs = assemble();
    scratch_clear();
    size_t wrong = 0;
    for (size_t i = 0; theirs && i < line_count; i++)
        if (memcmp(ours + i * SIZE, theirs + i * SIZE, SIZE) != 0 && wrong++ < 20)
            tap_note("differs: %s", lines[i]);
    tap_ok(theirs && !wrong, "%zu instructions are encoded as by the assembler", line_count);
    return tap_done();
}

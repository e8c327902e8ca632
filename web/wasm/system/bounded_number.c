/* summary/base/number.c for WebAssembly, for which Debian has no GMP. The arithmetic is long
 * addition and long multiplication in base 10^9, so a number is bounded to keep them quick. A
 * summary that passes the bound has run out of memory. */
#include "summary/base/number.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* The bound is 36,000 digits, which takes in 2^65536. A word has three limbs at most. */
enum { LIMB_BASE = 1000000000, LIMB_DIGITS = 9, MOST_LIMBS = 4000, WORD_LIMBS = 3 };

/* The lowest limb is first, and the highest is not 0. */
typedef struct {
    uint32_t *limbs;
    size_t size;
} DecimalNumber;

/* A small number is written into `room`. */
static DecimalNumber decimal_of(Number number, uint32_t room[WORD_LIMBS]) {
    if (number >= NUMBER_LARGE)
        return *(const DecimalNumber *)(uintptr_t)(number - NUMBER_LARGE);
    DecimalNumber small = {room, 0};
    for (; number > 0; number /= LIMB_BASE)
        room[small.size++] = (uint32_t)(number % LIMB_BASE);
    return small;
}

static uint32_t limb_at(DecimalNumber number, size_t index) {
    return index < number.size ? number.limbs[index] : 0;
}

static bool decimal_to_word(DecimalNumber number, uint64_t *word) {
    *word = 0;
    for (size_t i = number.size; i-- > 0;)
        if (__builtin_mul_overflow(*word, LIMB_BASE, word) ||
            __builtin_add_overflow(*word, number.limbs[i], word)) {
            *word = UINT64_MAX;
            return false;
        }
    return true;
}

static DecimalNumber *decimal_new(Workspace *space, size_t size) {
    if (size > MOST_LIMBS)
        pool_exhausted(&space->pool);
    DecimalNumber *number = workspace_alloc(space, sizeof *number + size * sizeof(uint32_t));
    *number = (DecimalNumber){(uint32_t *)(number + 1), size};
    return number;
}

static Number decimal_finish(DecimalNumber *number) {
    while (number->size > 0 && number->limbs[number->size - 1] == 0)
        number->size--;
    uint64_t word = 0;
    bool is_small = decimal_to_word(*number, &word) && word < NUMBER_LARGE;
    return is_small ? word : NUMBER_LARGE + (uintptr_t)number;
}

Number number_add_large(Workspace *space, Number a, Number b) {
    uint32_t rooms[2][WORD_LIMBS], carry = 0;
    DecimalNumber x = decimal_of(a, rooms[0]), y = decimal_of(b, rooms[1]);
    DecimalNumber *sum = decimal_new(space, (x.size > y.size ? x.size : y.size) + 1);
    for (size_t i = 0; i < sum->size; i++) {
        carry += limb_at(x, i) + limb_at(y, i);
        sum->limbs[i] = carry % LIMB_BASE;
        carry /= LIMB_BASE;
    }
    return decimal_finish(sum);
}

Number number_multiply_large(Workspace *space, Number a, Number b) {
    uint64_t small = 0;
    if ((a | b) < NUMBER_LARGE && !__builtin_mul_overflow(a, b, &small) && small < NUMBER_LARGE)
        return small;
    uint32_t rooms[2][WORD_LIMBS];
    DecimalNumber x = decimal_of(a, rooms[0]), y = decimal_of(b, rooms[1]);
    DecimalNumber *product = decimal_new(space, x.size + y.size);
    for (size_t i = 0; i < x.size; i++) {
        uint64_t carry = 0;
        for (size_t j = 0; j < y.size; j++) {
            carry += product->limbs[i + j] + (uint64_t)x.limbs[i] * y.limbs[j];
            product->limbs[i + j] = (uint32_t)(carry % LIMB_BASE);
            carry /= LIMB_BASE;
        }
        product->limbs[i + y.size] = (uint32_t)carry;
    }
    space->steps += (uint64_t)x.size * y.size;
    return decimal_finish(product);
}

bool number_equal(Number a, Number b) {
    uint32_t rooms[2][WORD_LIMBS];
    DecimalNumber x = decimal_of(a, rooms[0]), y = decimal_of(b, rooms[1]);
    return x.size == y.size && memcmp(x.limbs, y.limbs, x.size * sizeof *x.limbs) == 0;
}

bool number_to_word(Number number, uint64_t *word) {
    uint32_t room[WORD_LIMBS];
    return decimal_to_word(decimal_of(number, room), word);
}

const char *number_text(Workspace *space, Number number) {
    uint32_t room[WORD_LIMBS];
    DecimalNumber x = decimal_of(number, room);
    size_t size = x.size > 0 ? x.size : 1;
    char *text = workspace_alloc(space, size * LIMB_DIGITS + 1), *end = text;
    for (size_t i = size; i-- > 0;)
        end += snprintf(end, LIMB_DIGITS + 1, "%0*" PRIu32, end == text ? 1 : LIMB_DIGITS,
                        limb_at(x, i));
    return text;
}

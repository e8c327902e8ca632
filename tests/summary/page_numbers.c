/* The playground's arithmetic, against GMP's. Its file is included, and so takes the place of
 * summary/base/number.c in this program. */
#include "tests/support/tap.h"
#include "web/wasm/system/bounded_number.c" /* NOLINT(bugprone-suspicious-include) */

#include <gmp.h>

enum { OPERANDS = 16, ROUNDS = 4000, MOST_BITS = 3000 };

static bool agrees(Workspace *space, Number number, const mpz_t expected) {
    char text[MOST_BITS];
    uint64_t word = 0;
    bool fits = mpz_fits_ulong_p(expected) != 0;
    return strcmp(number_text(space, number), mpz_get_str(text, 10, expected)) == 0 &&
           number_to_word(number, &word) == fits &&
           word == (fits ? mpz_get_ui(expected) : UINT64_MAX) &&
           (number < NUMBER_LARGE) == (mpz_sizeinbase(expected, 2) < 64);
}

/* Operands start at the edges of a limb and of a word, and grow by random sums and products. */
static void test_arithmetic(void *context) {
    static const Number edges[] = {0,         1,          2,          LIMB_BASE - 1,
                                   LIMB_BASE, UINT32_MAX, 1ULL << 32, NUMBER_LARGE - 1};
    Workspace *space = context;
    Number numbers[OPERANDS] = {0};
    mpz_t expected[OPERANDS];
    for (size_t i = 0; i < OPERANDS; i++)
        mpz_init(expected[i]);
    size_t wrong = 0, large = 0;
    uint64_t seed = 1;
    for (size_t round = 0; round < ROUNDS; round++) {
        seed = seed * 6364136223846793005U + 1442695040888963407U;
        size_t a = (seed >> 32) % OPERANDS, b = (seed >> 40) % OPERANDS;
        size_t to = (seed >> 48) % OPERANDS;
        wrong += number_equal(numbers[a], numbers[b]) != !mpz_cmp(expected[a], expected[b]);
        if (seed >> 62 == 0 ||
            mpz_sizeinbase(expected[a], 2) + mpz_sizeinbase(expected[b], 2) > MOST_BITS) {
            numbers[to] = edges[(seed >> 56) % (sizeof edges / sizeof *edges)];
            mpz_set_ui(expected[to], numbers[to]);
        } else if (seed >> 62 == 1) {
            numbers[to] = number_multiply(space, numbers[a], numbers[b]);
            mpz_mul(expected[to], expected[a], expected[b]);
        } else {
            numbers[to] = number_add(space, numbers[a], numbers[b]);
            mpz_add(expected[to], expected[a], expected[b]);
        }
        wrong += !agrees(space, numbers[to], expected[to]);
        large += numbers[to] >= NUMBER_LARGE;
    }
    tap_equal_number(wrong, 0, "random sums and products");
    tap_ok(large > ROUNDS / 10 && large < ROUNDS - ROUNDS / 10, "both small and large");
    for (size_t i = 0; i < OPERANDS; i++)
        mpz_clear(expected[i]);
}

static size_t digits_reached;

static void square_for_ever(void *context) {
    for (Number number = 2;; number = number_multiply(context, number, number))
        digits_reached = strlen(number_text(context, number));
}

int main(void) {
    Workspace space = {0};
    if (!pool_open(&space.pool, SIZE_MAX))
        return 1;
    tap_ok(pool_try(&space.pool, test_arithmetic, &space), "they stay within the bound");
    pool_try(&space.pool, square_for_ever, &space);
    tap_equal_number(digits_reached, 19729, "2^65536 fits, and its square makes the pool's jump");
    pool_close(&space.pool);
    return tap_done();
}

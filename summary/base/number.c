/* Large numbers, through GMP's low-level functions, which write to limbs that we provide. */
#include "summary/base/number.h"

#include <gmp.h>

_Static_assert(GMP_NUMB_BITS == 64, "a small number is one limb");

enum {
    /* Ten million digits, which GMP takes about a second to print. A number that has grown so far
     * is mostly being squared, and would go on to fill all memory. */
    MOST_LIMBS = 1 << 19,
    /* GMP takes its scratch memory from malloc. So that it counts, the cap must have room for this
     * many times the size of a number before GMP multiplies or prints it. */
    SCRATCH_FACTOR = 12
};

typedef struct {
    mp_size_t size;
    mp_limb_t limbs[];
} LargeNumber;

typedef struct {
    const mp_limb_t *limbs;
    mp_size_t size;
} Limbs;

static Limbs limbs_of(const Number *number) {
    if (*number < NUMBER_LARGE)
        return (Limbs){(const mp_limb_t *)number, 1};
    const LargeNumber *large = (const LargeNumber *)(uintptr_t)(*number - NUMBER_LARGE);
    return (Limbs){large->limbs, large->size};
}

static void longer_first(const Number *a, const Number *b, Limbs *longer, Limbs *shorter) {
    bool swap = limbs_of(a).size < limbs_of(b).size;
    *longer = limbs_of(swap ? b : a);
    *shorter = limbs_of(swap ? a : b);
}

static LargeNumber *large_new(Workspace *space, mp_size_t size) {
    if (size > MOST_LIMBS)
        pool_exhausted(&space->pool);
    LargeNumber *large = workspace_alloc(space, sizeof *large + (size_t)size * sizeof(mp_limb_t));
    large->size = size;
    return large;
}

static Number large_finish(LargeNumber *large) {
    if (large->limbs[large->size - 1] == 0)
        large->size--;
    return NUMBER_LARGE + (uintptr_t)large;
}

Number number_add_large(Workspace *space, Number a, Number b) {
    Limbs x, y;
    longer_first(&a, &b, &x, &y);
    LargeNumber *sum = large_new(space, x.size + 1);
    sum->limbs[x.size] = mpn_add(sum->limbs, x.limbs, x.size, y.limbs, y.size);
    return large_finish(sum);
}

Number number_multiply_large(Workspace *space, Number a, Number b) {
    uint64_t small = 0;
    if ((a | b) < NUMBER_LARGE && !__builtin_mul_overflow(a, b, &small) && small < NUMBER_LARGE)
        return small;
    Limbs x, y;
    longer_first(&a, &b, &x, &y);
    LargeNumber *product = large_new(space, x.size + y.size);
    workspace_require(space, SCRATCH_FACTOR * (size_t)product->size * sizeof(mp_limb_t));
    mpn_mul(product->limbs, x.limbs, x.size, y.limbs, y.size);
    space->steps += (uint64_t)y.size;
    return large_finish(product);
}

bool number_equal(Number a, Number b) {
    Limbs x = limbs_of(&a), y = limbs_of(&b);
    return x.size == y.size && mpn_cmp(x.limbs, y.limbs, x.size) == 0;
}

bool number_to_word(Number number, uint64_t *word) {
    Limbs x = limbs_of(&number);
    *word = x.size == 1 ? x.limbs[0] : UINT64_MAX;
    return x.size == 1;
}

const char *number_text(Workspace *space, Number number) {
    Limbs x = limbs_of(&number);
    mpz_t view;
    mpz_roinit_n(view, x.limbs, x.size);
    char *text = workspace_alloc(space, mpz_sizeinbase(view, 10) + 2);
    workspace_require(space, SCRATCH_FACTOR * (size_t)x.size * sizeof(mp_limb_t));
    return mpz_get_str(text, 10, view);
}

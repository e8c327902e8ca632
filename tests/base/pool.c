/* A pool keeps its arrays as they grow, keeps to its cap, and gives everything back. */
#include "base/pool.h"
#include "tests/support/tap.h"

static Pool pool;
static ARRAY(uint32_t) numbers, squares;

/* Two arrays grow in turn, so each one's block moves while it has neighbours in the list. */
static bool fill(size_t cap, uint32_t count) {
    memset(&numbers, 0, sizeof numbers);
    memset(&squares, 0, sizeof squares);
    if (!pool_open(&pool, cap))
        return false;
    if (setjmp(pool.exhausted))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        POOL_PUSH(&pool, numbers, i + *POOL_NEW(&pool, uint32_t, 1));
        POOL_PUSH(&pool, squares, i * i);
    }
    return true;
}

static bool are_intact(void) {
    for (uint32_t i = 0; i < squares.count; i++)
        if (numbers.items[i] != i || squares.items[i] != i * i)
            return false;
    return squares.count > 0;
}

int main(void) {
    enum { COUNT = 100000, CAP = 1 << 18 };
    tap_ok(fill(SIZE_MAX, COUNT) && squares.count == COUNT && are_intact(),
           "arrays keep their items");
    tap_ok(pool.budget.used < 22 * COUNT, "a large array leaves no old copies behind");
    pool_close(&pool);
    tap_ok(pool.budget.used == 0, "closing gives all the memory back");

    tap_ok(!fill(CAP, COUNT) && pool.budget.shortage == SHORTAGE_CAP,
           "the cap ends the work by a jump");
    tap_ok(pool.budget.used <= CAP && pool.budget.used > CAP / 2 && are_intact(), "and it holds");
    tap_ok(!arena_alloc(pool.arena, SIZE_MAX / 2, 16), "a size that overflows is refused");
    pool_close(&pool);
    return tap_done();
}

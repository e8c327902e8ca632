/* The jump of a pool. It has a file of its own so that the playground, which has no longjmp, can
 * replace it. */
#include "base/pool.h"

bool pool_try(Pool *pool, void (*work)(void *context), void *context) {
    if (setjmp(pool->exhausted))
        return false;
    work(context);
    return true;
}

_Noreturn void pool_exhausted(Pool *pool) {
    longjmp(pool->exhausted, 1);
}

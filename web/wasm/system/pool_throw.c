/* base/pool_jump.c for WebAssembly, which has no longjmp. The jump is an exception of JavaScript,
 * thrown and caught in web/page/worker.js. */
#include "base/pool.h"

#define FROM_WORKER(name) __attribute__((import_module("worker"), import_name(name)))

FROM_WORKER("attempt") bool worker_attempt(void (*work)(void *context), void *context);
FROM_WORKER("abandon") _Noreturn void worker_abandon(void);

bool pool_try(Pool *pool, void (*work)(void *context), void *context) {
    (void)pool;
    /* The exception leaves C's stack pointer where it was thrown. A volatile variable gives this
     * function a frame, so that it puts the pointer back as it returns. */
    volatile bool returned = worker_attempt(work, context);
    return returned;
}

_Noreturn void pool_exhausted(Pool *pool) {
    (void)pool;
    worker_abandon();
}

/* A term is best compiled whole, as its definitions can then be inlined. But the whole is entered
 * only once, at the start, when nothing tells yet whether the run will last long enough to pay for
 * that.
 *
 * So the term is first walked, for half as long as compiling it would take. A term of 100,000 nodes
 * that runs straight through ends there, and is never compiled. If the run goes on, it starts again
 * with the term compiled, and the pieces that have been handed over already are passed over. */
#ifndef LAMC_JIT_FIRST_WALK_H
#define LAMC_JIT_FIRST_WALK_H

#include "jit/machine_opener.h"

/* The task must have no input, which could not be read again. NULL when memory runs out. */
Engine *first_walk_open(const JitTask *task, const EngineOptions *options);

#endif

/* Forces a thunk: finds its value, and the m and e that the machine would spend on reaching it. */
#ifndef LAMC_SUMMARY_METHOD_FORCE_H
#define LAMC_SUMMARY_METHOD_FORCE_H

#include "summary/method/thunk.h"

/* A thunk that is being forced. Evaluation has reached `next` under the substitution, applied to
 * the arguments above `floor`, at a cost of m and e so far. */
typedef struct {
    Thunk *thunk, *next;
    Substitution *substitution;
    size_t floor;
    Number m, e;
} ForceTask;

/* A Forcing starts as all zeros but for the heap. Its arrays live in the heap's pool. */
typedef struct {
    ThunkHeap *heap;
    ARRAY(ForceTask) tasks; /* each waits for the one after it */
    ARRAY(Thunk *) arguments;
} Forcing;

/* True if the thunk has its value. If not, a task is started, and the thunk will have its value
 * once force_step has run out of tasks. */
bool force(Forcing *forcing, Thunk *thunk);

/* Advances the last task. There must be one. */
void force_step(Forcing *forcing);

#endif

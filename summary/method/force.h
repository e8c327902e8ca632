/* Finds the value of an thunk, and what the machine would spend on it. */
#ifndef LAMC_SUMMARY_METHOD_FORCE_H
#define LAMC_SUMMARY_METHOD_FORCE_H

#include "summary/method/thunk.h"

/* An thunk that is being forced. It has come to `next`, under the substitution, applied to the
 * arguments above the floor. */
typedef struct {
    Thunk *thunk, *next;
    Substitution *substitution;
    size_t floor;
    Number m, e;
} ForceTask;

/* All zeros but the heap is idle. */
typedef struct {
    ThunkHeap *heap;
    ARRAY(ForceTask) tasks; /* each waits for the one after it */
    ARRAY(Thunk *) arguments;
} Forcing;

/* True if the thunk has its value. If not, it will once force_step has run out of tasks. */
bool force(Forcing *forcing, Thunk *thunk);

void force_step(Forcing *forcing);

#endif

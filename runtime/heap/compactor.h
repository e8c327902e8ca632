/* The major collection, which comes just before a minor one. */
#ifndef LAMC_RUNTIME_HEAP_COMPACTOR_H
#define LAMC_RUNTIME_HEAP_COMPACTOR_H

#include "runtime/heap.h"

/* It slides the live entries together, but may leave a few dead ones in place if `must_slide` is
 * false, as it is unless memory is short. False when there is no memory for
 * the marks. */
bool compactor_run(Storage *storage, bool must_slide);

#endif

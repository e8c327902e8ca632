/* The major collection, which comes just before a minor one. */
#ifndef LAMC_RUNTIME_HEAP_COMPACTOR_H
#define LAMC_RUNTIME_HEAP_COMPACTOR_H

#include "runtime/heap.h"

/* Unless it must slide, it may leave a few dead entries in place. False when there is no memory for
 * the marks. */
bool compactor_run(Storage *storage, bool must_slide);

#endif

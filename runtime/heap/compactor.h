/* The major collection, which comes just before a minor one. */
#ifndef LAMC_RUNTIME_HEAP_COMPACTOR_H
#define LAMC_RUNTIME_HEAP_COMPACTOR_H

#include "runtime/heap.h"

/* False when there is no memory for the marks. */
bool compactor_run(Storage *storage);

#endif

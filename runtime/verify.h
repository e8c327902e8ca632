/* For tests: checks the heap after a collection, and aborts if it is broken. */
#ifndef LAMC_RUNTIME_VERIFY_H
#define LAMC_RUNTIME_VERIFY_H

#include "runtime/heap.h"

void verify_heap(Storage *storage);

#endif

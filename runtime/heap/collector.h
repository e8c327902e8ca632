/* The garbage collector. Each function gives false when memory runs out. */
#ifndef LAMC_RUNTIME_HEAP_COLLECTOR_H
#define LAMC_RUNTIME_HEAP_COLLECTOR_H

#include "runtime/heap.h"

/* Empties the nursery, and makes all the room that labels may use before they fill it again. */
bool collector_make_room(Storage *storage);

/* Collects, and then makes room. The roots are the stack and the register self. */
bool collector_run(Storage *storage);

#endif

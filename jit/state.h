/* A machine with the JIT's state after it, at the start of the heap. */
#ifndef LAMC_JIT_STATE_H
#define LAMC_JIT_STATE_H

#include "base/os/stop.h"
#include "jit/plans.h"
#include "jit/sampler.h"
#include "jit/tiering.h"
#include "runtime/machine.h"

typedef struct {
    Machine machine;
    Word slots[WALKER_SLOTS]; /* the renaming of the block that the walker is running */
    Plans plans;
    LowerOptions options;
    Tiering tiering;
    Sampler sampler;
} Jit;

_Static_assert(sizeof(Jit) <= INFO_OPEN * sizeof(Word), "the infos follow the JIT's state");

static inline Jit *jit_of(Word *heap) {
    return (Jit *)heap;
}

/* A compile may take the memory that the machine has left, and ends at a signal or a deadline. */
static inline NativeCode jit_new_code(const Jit *jit) {
    size_t used = heap_bytes(&jit->machine.storage), cap = jit->machine.storage.max_memory;
    return (NativeCode){.max_memory = cap > used ? cap - used : 0, .stopped = stop_requested};
}

/* An entry of the walker has the index of its plan in the high half of its header. */
static inline uint32_t plan_of_entry(const Word *heap, Word entry) {
    return (uint32_t)(heap[entry] >> HEADER_SHIFT);
}

#endif

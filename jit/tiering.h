/* Turns the table walker's blocks into machine code while the machine runs. */
#ifndef LAMC_JIT_TIERING_H
#define LAMC_JIT_TIERING_H

#include "base/os/executable.h"
#include "codegen/native.h"

typedef struct {
    bool off; /* there is no emitter for this processor, or the system forbids its code */
    LowerOptions options;
    LowerState lowering;
    size_t allowance; /* nodes that may still be compiled before they have been seen to be hot */
    bool scheduled;   /* for tests: every block is compiled, once so many have been walked */
    uint64_t delay;
    Executable executable;
    Label *gate; /* once there is code: the way in to all labels */
} Jit;

/* $LAMC_JIT_AFTER, or NULL. */
const char *jit_schedule(void);

Jit jit_start(LowerOptions options);

/* The words to leave for the infos and static entries of so many nodes. */
Word jit_room(const Jit *jit, uint64_t nodes, size_t max_memory);

/* For an entry of the walker whose plan has no patience left. */
LABEL(jit_promote);

/* Answers EVENT_COMPILE, and tells the work that it took. If the block cannot be compiled it stays
 * with the walker. Gives false only if the machine cannot go on, for lack of memory. */
bool jit_compile(Word *heap, Word *nodes);

#endif

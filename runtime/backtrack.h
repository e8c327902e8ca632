/* The transitions c2 to c6 above -O0, which go under abstractions and write the normal form. */
#ifndef LAMC_RUNTIME_BACKTRACK_H
#define LAMC_RUNTIME_BACKTRACK_H

#include "runtime/machine.h"

/* Writes the infos of open variables, constants and repetitions. */
void backtrack_install(Word *heap);

/* For an abstraction that lacks arguments, where no thunk waits for it. */
LABEL(backtrack_abstraction);

/* For a subterm that is finished, with no arguments: goes on with the top frame. */
LABEL(backtrack_resume);

static inline bool near_watermark(const Machine *machine, const Word *sp) {
    return sp < machine->storage.stack.watermark + 2 * FRAME_SIZE;
}

/* For a label that has come near the stack's watermark: lowers it, and enters self again. */
LABEL(backtrack_lower_watermark);

#endif

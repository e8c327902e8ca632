/* Translates the lowered form to machine code for any Processor, a label at a time and in one pass.
 *
 *     | trampoline | a jump to each of the runtime's labels | label | label | ...
 *
 * These labels use the callee-saved registers without saving them. So the machine's loop enters
 * them through the trampoline, which saves the C compiler's registers. They reach the runtime
 * through the import table, so the code can be moved. A label's rare branches come after the rest
 * of it, so that its usual path takes no jump. */
#ifndef LAMC_CODEGEN_EMIT_NATIVE_ASSEMBLER_H
#define LAMC_CODEGEN_EMIT_NATIVE_ASSEMBLER_H

#include "codegen/emit/native/allocator.h"

/* A range of a label's instructions that is still to be written. */
typedef struct {
    uint32_t first, end;
    uint32_t jump; /* the end of the jump that leads here */
    Word spill;    /* the allocator's, at that jump */
} RareBranch;

/* Its arrays live in the unit's pool. */
typedef struct {
    Unit unit;
    const Processor *processor;
    CodeBuffer code;
    RegisterAllocator allocator;
    ARRAY(uint32_t) offsets; /* in the code, by symbol */

    /* Of the label that is being written. */
    bool is_step; /* it is a function of -O0 */
    bool is_long; /* a conditional jump might not reach across it */
    ARRAY(RareBranch) branches;
    uint32_t index;              /* of the instruction */
    uint32_t loop;               /* the offset of its OP_LOOP */
    uint32_t open[MAX_IF_DEPTH]; /* the jumps that the open `if`s have still to patch */
    size_t depth;
} Assembler;

/* The processor that this code runs on, if NATIVE_CODE_RUNS. */
const Processor *assembler_host(void);

/* Starts the unit. From now on each of its labels is written as it is defined. The assembler gives
 * up, as when the pool runs out, on a label with too many spills or a jump that is too long. */
void assembler_start(Assembler *assembler, const Processor *processor, Pool *pool,
                     LowerOptions options);

/* Patches the jumps between labels, and gives the unit's image its code and its labels' offsets. */
void assembler_finish(Assembler *assembler, Image *image);

#endif

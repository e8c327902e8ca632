/* Translates the lowered form to x86-64 machine code, a label at a time and in one pass.
 *
 * These labels use every register and save none. So the machine's loop enters them through a
 * trampoline at the start of the code, which saves the C compiler's registers and calls the label
 * in the register `next`. They reach the runtime through the import table, so the code can be
 * moved. */
#ifndef LAMC_CODEGEN_EMIT_X86_64_X86_EMIT_H
#define LAMC_CODEGEN_EMIT_X86_64_X86_EMIT_H

#include "codegen/emit/x86_64/x86_encode.h"
#include "codegen/lower/unit.h"

typedef struct {
    X86Place place;
    uint32_t uses, last_use; /* the last is the index of an instruction */
} X86Variable;

/* A jump to a label, which ends at an offset in the code. */
typedef struct {
    uint32_t end, symbol;
} X86Jump;

/* A range of a label's instructions. A rare branch is emitted after the rest of its label. */
typedef struct {
    uint32_t first, end;
    uint32_t jump; /* the end of the jump that leads here */
    Word spill;    /* the next free word for variables that get no register */
} X86Branch;

/* It starts as zeros but for the unit's pool and options. Its arrays live in that pool. */
typedef struct {
    Unit unit;
    ARRAY(uint8_t) code;
    ARRAY(uint32_t) offsets; /* in the code, by symbol */
    ARRAY(X86Jump) jumps;
    ARRAY(X86Branch) branches;
    ARRAY(X86Variable) variables;
} X86Unit;

/* Starts the unit. From now on each of its labels is emitted as it is defined. */
void x86_emit_start(X86Unit *unit);

/* Patches the jumps between labels, and gives the unit's image its code and its labels' offsets. */
void x86_emit_finish(X86Unit *unit, Image *image);

#endif

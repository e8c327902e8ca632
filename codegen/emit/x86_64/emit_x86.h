/* Spells the lowered form as x86-64 machine code, a label at a time and in one pass. */
#ifndef LAMC_CODEGEN_EMIT_X86_64_EMIT_X86_H
#define LAMC_CODEGEN_EMIT_X86_64_EMIT_X86_H

#include "codegen/emit/x86_64/x86.h"
#include "codegen/lower/unit.h"

typedef struct {
    X86Place place;
    uint32_t uses, last_use;
} X86Variable;

typedef struct {
    uint32_t end, symbol;
} X86Jump;

/* The instructions of a rare branch, which is spelled after the rest of its label. */
typedef struct {
    uint32_t first, end, jump;
    Word spill;
} X86Branch;

/* All zeros, but for the unit's pool and options and the words of the heap, is one that has not
 * started. A lack of memory is the pool's. The code can be moved as a whole. */
typedef struct {
    Unit unit;
    Word first_spill, spill_end; /* words of the heap, for variables that get no register */
    Word first_exit;             /* the words of the heap from here on have the runtime's symbols */
    ARRAY(uint8_t) code;
    ARRAY(uint32_t) offsets; /* in the code, by symbol */

    ARRAY(X86Jump) jumps;
    ARRAY(X86Branch) branches;
    ARRAY(X86Variable) variables;
} X86Unit;

/* Labels of the unit are spelled from now on. */
void emit_x86_start(X86Unit *unit);

/* Aims the jumps between labels. */
void emit_x86_finish(X86Unit *unit);
void emit_x86_free(X86Unit *unit);

/* These labels use every register and save none. So the machine's loop must start each run of
 * labels through the gate, which is at the start of the code, and goes on to the register next. */

#endif

/* The table walker: an interpreter for code that has no labels, with next to no preparation.
 *
 * One label runs any block of a table, by the block's plan (plans.h). The walker's entries are
 * entered, memoized and collected like all others, so they mix freely with compiled code. */
#ifndef LAMC_JIT_WALKER_H
#define LAMC_JIT_WALKER_H

#include "runtime/machine.h"

/* Writes the infos of its entries. */
void walker_install(Word *heap);

/* Plans a closed term, and gives its entry, or 0 when memory runs out. */
Word walker_load(Machine *machine, const CodeTable *table);

/* The machine's hook: the code of one of the walker's entries. */
TableCode walker_find_code(Machine *machine, Word entry);

#endif

/* The reference interpreter: the Strong MAM of the paper, one transition at a time.
 *
 * A variable is a memory location, and each exponential step makes a real copy with fresh binders.
 * The normal form is handed out in pieces and not kept. Nothing here prints or exits.
 */
#ifndef LAMC_REFERENCE_INTERPRETER_H
#define LAMC_REFERENCE_INTERPRETER_H

#include "base/outcome.h"
#include "frontend/code.h"
#include "frontend/piece.h"
#include "reference/transition.h"

#include <stdio.h>

typedef struct Interpreter Interpreter;

/* The table must outlive the interpreter. UINT64_MAX steps are no limit. NULL only if there is no
 * memory for the interpreter itself; a term that does not fit ends the first step or run. */
Interpreter *interpreter_open(const CodeTable *table, uint64_t max_steps, size_t max_memory);
void interpreter_close(Interpreter *interpreter);

/* Makes one transition and gives OUTCOME_RUNNING, or makes none and says why. */
Outcome interpreter_step(Interpreter *interpreter, Transition *transition);

/* Makes transitions for some milliseconds, or until it has found capacity pieces. It stores the
 * *count pieces found, also when the run ends. If pieces is NULL it stores none, and *count is 0.
 */
Outcome interpreter_run(Interpreter *interpreter, Piece *pieces, size_t capacity, size_t *count);

/* From now on interpreter_run writes the name of each transition to out, one a line. */
void interpreter_trace(Interpreter *interpreter, FILE *out);

/* How many transitions of this kind were made. */
uint64_t interpreter_count(const Interpreter *interpreter, Transition transition);

/* The bytes that it holds, never more than max_memory. */
size_t interpreter_memory(const Interpreter *interpreter);

#endif

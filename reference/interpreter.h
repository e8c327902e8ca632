/* The reference interpreter: the Strong MAM as the paper would implement it, one transition at a
 * time.
 *
 * A variable is a memory location, and each exponential step makes a real copy with fresh binders.
 * The normal form is handed out in pieces (frontend/piece.h) and is not kept. The interpreter owns
 * all its memory until interpreter_close. It reports no errors itself, and never exits.
 */
#ifndef LAMC_REFERENCE_INTERPRETER_H
#define LAMC_REFERENCE_INTERPRETER_H

#include "base/outcome.h"
#include "frontend/code.h"
#include "frontend/piece.h"
#include "reference/transition.h"

#include <stdio.h>

typedef struct Interpreter Interpreter;

/* The table must outlive the interpreter. A max_steps of UINT64_MAX is no limit. The result is NULL
 * only if there is no memory for the Interpreter itself. If the term does not fit, the first step
 * or run returns OUTCOME_OUT_OF_MEMORY. */
Interpreter *interpreter_open(const CodeTable *table, uint64_t max_steps, size_t max_memory);
void interpreter_close(Interpreter *interpreter);

/* Makes one transition and returns OUTCOME_RUNNING, or makes none and returns the reason. */
Outcome interpreter_step(Interpreter *interpreter, Transition *transition);

/* Makes transitions for some milliseconds, or until `capacity` pieces have been found. The *count
 * pieces found are stored, even if the run ends. If `pieces` is NULL, none is stored and *count is
 * 0. Unless `trace` is NULL, it gets the name of each transition, one a line. */
Outcome interpreter_run(Interpreter *interpreter, Piece *pieces, size_t capacity, size_t *count,
                        FILE *trace);

/* How many transitions of this kind were made. */
uint64_t interpreter_count(const Interpreter *interpreter, Transition transition);

/* The bytes that the interpreter's state takes, which are never more than max_memory. */
size_t interpreter_memory(const Interpreter *interpreter);

#endif

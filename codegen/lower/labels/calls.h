/* Lowers the call that ends a body.
 *
 * A known callee that is used only here is inlined. For an unknown head, the label may first test
 * for the likely cases (cases.h) and go straight on with the selected branch. It may also test
 * whether the f of f (f (... x)) is an open variable, and then make one entry for the whole
 * repetition, which backtracking crosses at once. Otherwise it jumps to the head's label. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_CALLS_H
#define LAMC_CODEGEN_LOWER_LABELS_CALLS_H

#include "codegen/lower/labels/cases.h"

enum { MAX_INLINED = 6 }; /* bodies on a path of a plain label */

/* Binds the body's parameters. The arguments must be there, pending or on the stack. */
void calls_take_parameters(Path *path, const Activation *activation);

/* Lowers the body's call, which ends the path. */
void calls_lower(Path *path, const Activation *activation);

/* The rest are the parts of calls_lower, which hot labels use too. */

/* Counts the body's cost, makes its arguments pending, and gives its head. */
PathValue calls_start(Path *path, const Activation *activation);

/* Whether the path could go on with the body's code. */
bool calls_have_room_for(const Path *path, const Body *body);

/* Emits: if the entry has been memoized, count its cost, and set both variables to its value's. */
void calls_skip_evaluated(Path *path, Operand address, Operand info);

/* Applies the constructor at the address to the pending branches, and gives the one that it
 * selects. */
PathValue calls_select_case(Path *path, Operand address, Operand info, CaseShape selected);

/* The argument f (f (... end)) of a call of f. */
typedef struct {
    PathValue head, end;
    const Body *last;
    Word count, m, e;
} Repetition;

/* Looks at the call that calls_start has begun. The count is 0 if it has no repetition. */
Repetition calls_find_repetition(Path *path, const Activation *activation);

/* Adds a branch for when f is an open variable. */
void calls_lower_repetition(Path *path, const Repetition *repetition);

#endif

/* The code of a body, on one path through a label. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_CALLS_H
#define LAMC_CODEGEN_LOWER_LABELS_CALLS_H

#include "codegen/lower/labels/cases.h"

enum { MAX_INLINED = 6 }; /* bodies on a path of a plain label */

/* The arguments must be there, pending or on the stack. */
void take_parameters(Path *path, const Activation *activation);

/* Ends the path. */
void lower_call(Path *path, const Activation *activation);

/* The parts of that, for hot labels. */

/* Counts the body's cost, makes its arguments pending, and gives its head. */
Item start_call(Path *path, const Activation *activation);

/* Whether the path could go on with the body's code. */
bool path_has_room_for(const Path *path, const Body *body);

/* If the entry has been memoized, counts its cost, and sets the two variables to its value's. */
void skip_evaluated(Path *path, Operand address, Operand info);

/* Applies the constructor, and gives the branch that it selects. */
Item select_case(Path *path, Operand address, Operand info, Case selected);

/* The argument f (f (... end)) of a call of f. */
typedef struct {
    Item head, end;
    const Body *last;
    Word count, m, e;
} Repetition;

/* Its count is 0 if the call that has been started has none. */
Repetition find_repetition(Path *path, const Activation *activation);

/* Adds a branch for when f is an open variable. */
void lower_repetition(Path *path, const Repetition *repetition);

#endif

/* The transitions of runtime/backtrack.c at an abstraction and at an open variable, made inside a
 * hot label. In any case but the expected one, the label leaves for the runtime before it has
 * changed anything. */
#ifndef LAMC_CODEGEN_LOWER_HOT_INLINED_BACKTRACK_H
#define LAMC_CODEGEN_LOWER_HOT_INLINED_BACKTRACK_H

#include "codegen/lower/hot/hot_path.h"

/* Goes under a function of this body that has been given too few arguments. Their number includes
 * the pending ones (labels/path.h). The caller has asked the policy for room, and has emitted a
 * test that the others are all that lies above the floor. This tests that the frame there is no
 * update frame. All the arguments are then pending, with a new open variable for each that was
 * missing. */
void inlined_abstraction(HotPath *hot, PathValue function, const Body *body, uint32_t arguments);

/* Backtracks from an open variable that is expected to have so many arguments, the pending ones
 * among them. Gives the argument that the machine normalizes next: the variable's first, or if it
 * has none, the next one of an earlier head. */
PathValue inlined_backtrack(HotPath *hot, Operand variable_at, uint32_t arguments);

#endif

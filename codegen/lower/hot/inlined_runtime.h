/* The runtime's most common transitions, made inside a hot label. In any case but the usual one,
 * each leaves for the runtime before it has changed anything. */
#ifndef LAMC_CODEGEN_LOWER_HOT_INLINED_RUNTIME_H
#define LAMC_CODEGEN_LOWER_HOT_INLINED_RUNTIME_H

#include "codegen/lower/hot/hot_path.h"

/* Enters a thunk. If its code memoizes it gets an update frame, pushed or pending. If not it is
 * marked as used, so that a second use is noticed. */
void inlined_start_thunk(HotPath *hot, Word info, Operand thunk);

/* Memoizes a function that has met an update frame under so many arguments, the pending ones among
 * them. The caller has tested that the floor lies there. All those arguments are then pending. */
void inlined_memoize(HotPath *hot, Operand function, uint32_t arguments, bool is_knot);

#endif

/* The last pass: the fused bodies become labels. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_LABELS_H
#define LAMC_CODEGEN_LOWER_LABELS_LABELS_H

#include "codegen/lower/labels/path.h"

Image labels_lower(Unit *unit, const Fused *fused, LowerState *state);

/* The parts of a label, in order, which hot labels use too. The first checks the heap. The second
 * jumps to lamc_underflow if there are too few arguments. The third takes them, or starts a thunk,
 * and so comes to the body's call. */
Path labels_open(LabelLowering *lowering, const Body *body);
void labels_check_arguments(Path *path);
void labels_enter(Path *path, bool starts_thunk);

/* Once every path has ended: drops a loop or a heap check that no path has needed. */
void labels_close(LabelLowering *lowering);

#endif

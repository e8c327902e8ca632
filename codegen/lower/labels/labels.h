/* The last pass: the fused bodies become labels. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_LABELS_H
#define LAMC_CODEGEN_LOWER_LABELS_LABELS_H

#include "codegen/lower/labels/path.h"

Image labels_lower(Unit *unit, const Fused *fused, LowerState *state);

/* For hot labels too. The first lowers a label up to its body's call. The second, once every path
 * has ended, drops a loop or a heap check that no path has needed. */
Path labels_open(LabelLowering *lowering, const Body *body, bool starts_thunk);
void labels_close(LabelLowering *lowering);

#endif

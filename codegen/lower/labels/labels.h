/* The last pass: the fused bodies become labels. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_LABELS_H
#define LAMC_CODEGEN_LOWER_LABELS_LABELS_H

#include "codegen/lower/labels/path.h"

ImageFields lower_labels(Unit *unit, const Fused *fused, LowerState *state);

/* A label up to its body's call, and then what remains once every path has ended. */
Path open_label(Lowering *lowering, const Body *body, bool starts_thunk);
void close_label(Lowering *lowering);

#endif

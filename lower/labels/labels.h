/* The last pass: the fused bodies become labels. */
#ifndef LAMC_LOWER_LABELS_H
#define LAMC_LOWER_LABELS_H

#include "lower/fuse/fused.h"

ImageFields lower_labels(Unit *unit, const Fused *fused, LowerState *state);

#endif

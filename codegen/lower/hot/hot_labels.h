/* The last pass again, for a fragment that is running: its hot bodies get better labels. */
#ifndef LAMC_CODEGEN_LOWER_HOT_HOT_LABELS_H
#define LAMC_CODEGEN_LOWER_HOT_HOT_LABELS_H

#include "codegen/lower/fuse/fused.h"
#include "codegen/profile.h"

ImageFields lower_hot_labels(Unit *unit, const Fused *fused, const Profile *profile);

#endif

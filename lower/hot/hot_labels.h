/* The last pass again, for a fragment that is running: its hot bodies get better labels. */
#ifndef LAMC_LOWER_HOT_LABELS_H
#define LAMC_LOWER_HOT_LABELS_H

#include "lower/fuse/fused.h"
#include "lower/profile.h"

ImageFields lower_hot_labels(Unit *unit, const Fused *fused, const Profile *profile);

#endif

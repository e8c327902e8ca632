/* Lowering as a list of passes. */
#include "codegen/lower/lower.h"

#include "codegen/lower/hot/hot_labels.h"
#include "codegen/lower/labels/labels.h"

static Fused fuse_fragment(Unit *unit, const Fragment *fragment) {
    Survey sites = survey(&unit->pool, &fragment->table);
    Fused fused = fuse(&unit->pool, fragment, &sites, unit->options.level == 2);
    find_captures(&unit->pool, &fused, unit->options.counts);
    return fused;
}

ImageFields lower_fragment(Unit *unit, const Fragment *fragment, LowerState *state) {
    Fused fused = fuse_fragment(unit, fragment);
    return lower_labels(unit, &fused, state);
}

/* The passes give the same bodies each time, so nothing has to be kept of the first. */
ImageFields lower_profile(Unit *unit, const Fragment *fragment, const Profile *profile) {
    Fused fused = fuse_fragment(unit, fragment);
    return lower_hot_labels(unit, &fused, profile);
}

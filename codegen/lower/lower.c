/* Lowering as a list of passes. */
#include "codegen/lower/lower.h"

#include "codegen/lower/fuse/captures.h"
#include "codegen/lower/fuse/fuse.h"
#include "codegen/lower/fuse/strides.h"
#include "codegen/lower/hot/hot_labels.h"
#include "codegen/lower/labels/labels.h"
#include "codegen/lower/steps.h"

static Fused fuse_fragment(Unit *unit, const Fragment *fragment) {
    Occurrences occurrences = occurrences_find(unit->pool, &fragment->table);
    Fused fused = fuse(unit->pool, fragment, &occurrences, unit->options.level == 2);
    strides_cut(unit->pool, &fused);
    captures_find(unit->pool, &fused, unit->options.counts);
    return fused;
}

Image lower_fragment(Unit *unit, const Fragment *fragment, LowerState *state) {
    if (unit->options.level == 0)
        return steps_lower(unit, &fragment->table);
    Fused fused = fuse_fragment(unit, fragment);
    return labels_lower(unit, &fused, state);
}

/* The passes give the same bodies each time, so nothing has to be kept from the first lowering. */
Image lower_profile(Unit *unit, const Fragment *fragment, const Profile *profile) {
    Fused fused = fuse_fragment(unit, fragment);
    return hot_labels_lower(unit, &fused, profile);
}

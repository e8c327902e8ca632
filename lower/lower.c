/* Lowering as a list of passes. */
#include "lower/lower.h"

#include "lower/labels/labels.h"

ImageFields lower_fragment(Unit *unit, const Fragment *fragment, LowerState *state) {
    Survey sites = survey(&unit->pool, &fragment->table);
    Fused fused = fuse(&unit->pool, fragment, &sites, unit->options.level == 2);
    find_captures(&unit->pool, &fused, unit->options.counts);
    return lower_labels(unit, &fused, state);
}

/* Makes bundles, and takes them apart. */
#include "summary/method/spine.h"

enum { SHORTEST_BUNDLE = 6 };

const Spine *spine_with(Store *store, const Spine *earlier, Entry *argument) {
    Spine *spine = supply_take(&store->supply, sizeof *spine);
    *spine = (Spine){earlier, argument};
    return spine;
}

static Number argument_count(Store *store, const Spine *spine) {
    Number count = 0;
    for (; spine; spine = spine->earlier)
        count = number_add(&store->supply, count,
                           spine->argument->kind == ENTRY_BUNDLE ? spine->argument->m : 1);
    return count;
}

Entry *spine_bundle(Store *store, const Spine *spine, Substitution *substitution) {
    size_t length = 0;
    for (const Spine *rest = spine; rest; rest = rest->earlier, length++)
        if (substitution_for(store, substitution, rest->argument))
            return NULL;
    store->supply.work += length;
    if (length < SHORTEST_BUNDLE)
        return NULL;
    Entry *bundle = supply_take(&store->supply, sizeof *bundle);
    *bundle = (Entry){.kind = ENTRY_BUNDLE, .arguments = spine, .m = argument_count(store, spine)};
    for (; spine; spine = spine->earlier)
        bundle->holes = set_union(&store->supply, bundle->holes, spine->argument->holes);
    return bundle;
}

static void pile_up(Store *store, const Spine *spine) {
    for (; spine; spine = spine->earlier)
        SUPPLY_PUSH(&store->supply, store->layers, spine->argument);
}

static const Spine *flatten(Store *store, const Spine *spine) {
    if (argument_count(store, spine) > store->supply.cap / sizeof(Spine))
        supply_give_up(&store->supply);
    const Spine *flat = NULL;
    pile_up(store, spine);
    while (store->layers.count) {
        Entry *argument = ARRAY_POP(store->layers);
        if (argument->kind == ENTRY_BUNDLE)
            pile_up(store, argument->arguments);
        else
            flat = spine_with(store, flat, argument);
    }
    return flat;
}

const Spine *spine_unbundled(Store *store, const Spine *spine, Substitution *substitution) {
    for (const Spine *rest = spine; rest; rest = rest->earlier)
        if (rest->argument->kind == ENTRY_BUNDLE &&
            substitution_for(store, substitution, rest->argument))
            return flatten(store, spine);
    return spine;
}

const Spine *spine_flat(Store *store, const Spine *spine) {
    for (const Spine *rest = spine; rest; rest = rest->earlier)
        if (rest->argument->kind == ENTRY_BUNDLE)
            return flatten(store, spine);
    return spine;
}

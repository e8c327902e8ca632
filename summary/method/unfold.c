/* The machine's backtracking. An abstraction is opened by its generic body, which cannot lead back
 * to it, so a hole has one level at a time. */
#include "summary/method/unfold.h"

#include "summary/method/spine.h"

void unfold_start(Unfolding *unfolding, Entry *entry) {
    SUPPLY_PUSH(&unfolding->forcing->store->supply, unfolding->places, (Place){entry, 0});
}

static Piece open_abstraction(Unfolding *unfolding, Entry *abstraction, uint64_t level) {
    Store *store = unfolding->forcing->store;
    Entry *body = entry_body(store, abstraction);
    while (unfolding->levels.count <= abstraction->binder->hole)
        SUPPLY_PUSH(&store->supply, unfolding->levels, 0);
    unfolding->levels.items[abstraction->binder->hole] = level;
    SUPPLY_PUSH(&store->supply, unfolding->places, (Place){body, level + 1});
    unfolding->tally.abstractions++;
    return (Piece){.kind = PIECE_ABSTRACTION,
                   .name = store->table.names[code_link(&store->table, abstraction->position)]};
}

static Piece open_spine(Unfolding *unfolding, Entry *value, uint64_t level) {
    Store *store = unfolding->forcing->store;
    uint32_t hole = value->head->hole, arity = 0;
    value->spine = spine_flat(store, value->spine);
    for (const Spine *spine = value->spine; spine; spine = spine->earlier) {
        if (++arity == UINT32_MAX)
            supply_give_up(&store->supply);
        SUPPLY_PUSH(&store->supply, unfolding->places, (Place){spine->argument, level});
    }
    unfolding->tally.applications += arity;
    if (hole < store->table.name_count)
        return (Piece){.kind = PIECE_CONSTANT, .name = store->table.names[hole], .arity = arity};
    return (Piece){.kind = PIECE_VARIABLE, .level = unfolding->levels.items[hole], .arity = arity};
}

bool unfold_step(Unfolding *unfolding, Piece *piece) {
    Supply *supply = &unfolding->forcing->store->supply;
    Place place = ARRAY_LAST(unfolding->places);
    if (!force(unfolding->forcing, place.entry))
        return false;
    unfolding->places.count--;
    unfolding->tally.m = number_add(supply, unfolding->tally.m, place.entry->m);
    unfolding->tally.e = number_add(supply, unfolding->tally.e, place.entry->e);
    *piece = entry_is_abstraction(place.entry)
                 ? open_abstraction(unfolding, place.entry->head, place.level)
                 : open_spine(unfolding, place.entry, place.level);
    return true;
}

void unfold_end(Unfolding *unfolding) {
    ARRAY_FREE(unfolding->places);
    ARRAY_FREE(unfolding->levels);
}

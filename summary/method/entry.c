/* Makes entries and their copies. Nothing here evaluates. */
#include "summary/method/entry.h"

void store_start(Store *store, const CodeTable *table) {
    Supply *supply = &store->supply;
    store->table = *table;
    store->free_variables = supply_take(supply, table->size * sizeof(Set *));
    store->bound = supply_take(supply, table->size * sizeof(Entry *));
    store->constants = supply_take(supply, table->name_count * sizeof(Entry *));
    store->surveyed = table->size;
    store->hole_count = table->name_count;
}

void store_end(Store *store) {
    free((void *)store->copies);
    ARRAY_FREE(store->layers);
}

bool store_survey(Store *store) {
    Position at = --store->surveyed;
    const Set **sets = store->free_variables;
    CodeKind kind = code_kind(&store->table, at);
    uint32_t link = code_link(&store->table, at);
    if (kind == CODE_VARIABLE)
        sets[at] = set_with(&store->supply, NULL, link);
    else if (kind == CODE_ABSTRACTION)
        sets[at] = set_without(&store->supply, sets[at + 1], at);
    else if (kind == CODE_APPLICATION)
        sets[at] = set_union(&store->supply, sets[at + 1], sets[link]);
    return at > 0;
}

static Entry *hole_new(Store *store, uint32_t number) {
    Entry *hole = supply_take(&store->supply, sizeof *hole);
    hole->kind = ENTRY_HOLE;
    hole->hole = number;
    hole->head = hole;
    return hole;
}

static Entry *hole_fresh(Store *store) {
    if (store->hole_count == UINT32_MAX)
        supply_give_up(&store->supply);
    Entry *hole = hole_new(store, store->hole_count++);
    hole->holes = set_with(&store->supply, NULL, hole->hole);
    return hole;
}

Entry *store_variable(Store *store, Position position) {
    uint32_t link = code_link(&store->table, position);
    if (code_kind(&store->table, position) == CODE_VARIABLE)
        return store->bound[link];
    if (!store->constants[link])
        store->constants[link] = hole_new(store, link);
    return store->constants[link];
}

static Entry *entry_new(Store *store, EntryKind kind, Position position) {
    Entry *entry = supply_take(&store->supply, sizeof *entry);
    entry->kind = (uint8_t)kind;
    entry->position = position;
    if (code_kind(&store->table, position) == CODE_ABSTRACTION)
        entry->head = entry;
    return entry;
}

Entry *entry_capture(Store *store, Position position) {
    const Set *variables = store->free_variables[position];
    Entry *entry = entry_new(store, ENTRY_CODE, position);
    entry->renaming = supply_take(&store->supply, set_count(variables) * sizeof(Entry *));
    for (uint32_t i = 0; i < set_count(variables); i++) {
        entry->renaming[i] = store->bound[variables->items[i]];
        entry->holes = set_union(&store->supply, entry->holes, entry->renaming[i]->holes);
    }
    return entry;
}

Substitution *substitution_new(Store *store, const Entry *hole, Entry *argument,
                               Substitution *rest) {
    Substitution *substitution = supply_take(&store->supply, sizeof *substitution);
    *substitution = (Substitution){rest, argument, hole->hole, false};
    return substitution;
}

Substitution *substitution_for(Store *store, Substitution *substitution, const Entry *entry) {
    if (!entry->holes)
        return NULL;
    for (; substitution && !set_has(entry->holes, substitution->hole); store->supply.work++)
        substitution = substitution->rest;
    return substitution;
}

Substitution *substitution_of(Substitution *substitution, uint32_t hole) {
    while (substitution && substitution->hole != hole)
        substitution = substitution->rest;
    return substitution;
}

/* The key is a substitution or a spine. */
static Entry **copy_slot(const Store *store, const Entry *inner, const void *key) {
    static const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
    size_t at = (size_t)(((uintptr_t)inner * odd + (uintptr_t)key) * odd >> 32);
    for (;; at++) {
        Entry **slot = &store->copies[at & (store->copy_capacity - 1)];
        if (!*slot || ((*slot)->inner == inner && (*slot)->substitution == key))
            return slot;
    }
}

static void grow_copies(Store *store) {
    Entry **old = store->copies;
    size_t count = store->copy_capacity, capacity = count ? 2 * count : 256;
    supply_afford(&store->supply, capacity * sizeof(Entry *));
    Entry **grown = (Entry **)calloc(capacity, sizeof(Entry *));
    if (!grown)
        supply_give_up(&store->supply);
    store->supply.used += (capacity - count) * sizeof(Entry *);
    store->copies = grown;
    store->copy_capacity = capacity;
    for (size_t i = 0; i < count; i++)
        if (old[i])
            *copy_slot(store, old[i]->inner, old[i]->substitution) = old[i];
    free((void *)old);
}

/* If the slot is empty, the caller fills it. */
static Entry **claim_slot(Store *store, const Entry *inner, const void *key) {
    if (store->copy_count >= store->copy_capacity / 2)
        grow_copies(store);
    Entry **slot = copy_slot(store, inner, key);
    store->copy_count += !*slot;
    return slot;
}

Entry *entry_call(Store *store, Entry *abstraction, const Entry *bundle) {
    Entry **slot = claim_slot(store, abstraction, bundle->arguments);
    if (!*slot) {
        *slot = supply_take(&store->supply, sizeof(Entry));
        **slot = (Entry){.kind = ENTRY_CALL, .inner = abstraction, .arguments = bundle->arguments};
    }
    return *slot;
}

static const Set *holes_under(Store *store, const Set *holes, const Substitution *substitution) {
    const Set *kept = holes, *added = NULL;
    for (; substitution && kept; substitution = substitution->rest, store->supply.work++)
        if (set_has(kept, substitution->hole)) {
            kept = set_without(&store->supply, kept, substitution->hole);
            added = set_union(&store->supply, added, substitution->argument->holes);
        }
    return set_union(&store->supply, kept, added);
}

Entry *entry_under(Store *store, Entry *entry, Substitution *substitution) {
    substitution = substitution_for(store, substitution, entry);
    if (!substitution)
        return entry;
    if (entry->kind == ENTRY_HOLE)
        return substitution->argument;
    Entry **slot = claim_slot(store, entry, substitution);
    if (!*slot) {
        Entry *copy = entry_new(store, ENTRY_COPY, entry->position);
        copy->inner = entry;
        copy->substitution = substitution;
        copy->holes = holes_under(store, entry->holes, substitution);
        *slot = copy;
    }
    return *slot;
}

void entry_load(Store *store, Entry *entry, Substitution *substitution) {
    const Set *variables = store->free_variables[entry->position];
    size_t floor = store->layers.count;
    Entry *layer = entry;
    for (; layer->inner && !layer->renaming; layer = layer->inner)
        SUPPLY_PUSH(&store->supply, store->layers, layer);
    Entry **renaming = layer->renaming;
    while (store->layers.count > floor) {
        Entry *copy = ARRAY_POP(store->layers);
        copy->renaming = supply_take(&store->supply, set_count(variables) * sizeof(Entry *));
        for (uint32_t i = 0; i < set_count(variables); i++)
            copy->renaming[i] = entry_under(store, renaming[i], copy->substitution);
        renaming = copy->renaming;
    }
    for (uint32_t i = 0; i < set_count(variables); i++)
        store->bound[variables->items[i]] = entry_under(store, renaming[i], substitution);
    store->supply.work += set_count(variables) / 4;
}

Entry *entry_body(Store *store, Entry *abstraction) {
    for (Entry *layer = abstraction; !layer->body; layer = layer->inner) {
        SUPPLY_PUSH(&store->supply, store->layers, layer);
        if (!layer->inner)
            break;
    }
    while (store->layers.count) {
        Entry *layer = ARRAY_POP(store->layers), *inner = layer->inner;
        layer->binder = hole_fresh(store);
        if (inner) {
            layer->body = entry_under(
                store, inner->body,
                substitution_new(store, inner->binder, layer->binder, layer->substitution));
        } else {
            entry_load(store, layer, NULL);
            store->bound[layer->position] = layer->binder;
            layer->body = entry_capture(store, layer->position + 1);
        }
    }
    return abstraction->body;
}

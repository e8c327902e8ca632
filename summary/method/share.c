/* Each function here gives an entry's term if its parts have theirs, and asks for those if not. */
#include "summary/method/share.h"

void share_start(Sharing *sharing, Entry *entry) {
    SUPPLY_PUSH(&sharing->store->supply, sharing->pending, entry);
}

/* GRAPH_NONE, of which the graph makes nothing, if the part has no term yet. */
static GraphTerm part_term(Sharing *sharing, Entry *part) {
    sharing->store->supply.work++;
    if (!part->totals->term)
        share_start(sharing, part);
    return share_term(part);
}

static GraphTerm substituted_term(Sharing *sharing, const Entry *copy) {
    const Totals *inner = copy->inner->totals;
    size_t pending = sharing->pending.count;
    GraphTerm term = part_term(sharing, copy->inner);
    sharing->fillings.count = 0;
    for (uint32_t i = 0; i < inner->use_count; i++) {
        uint32_t hole = inner->uses[i].hole;
        const Substitution *part = substitution_of(copy->substitution, hole);
        if (part) {
            GraphFilling filling = {hole, part_term(sharing, part->argument)};
            SUPPLY_PUSH(&sharing->store->supply, sharing->fillings, filling);
        }
    }
    if (sharing->pending.count > pending)
        return GRAPH_NONE;
    return graph_substitute(sharing->graph, term, sharing->fillings.items, sharing->fillings.count);
}

static GraphTerm abstraction_term(Sharing *sharing, const Entry *abstraction) {
    const CodeTable *table = &sharing->store->table;
    const char *name = table->names[code_link(table, abstraction->position)];
    return graph_bind(sharing->graph, sharing->named ? name : NULL, abstraction->binder->hole,
                      part_term(sharing, abstraction->body));
}

static GraphTerm spine_term(Sharing *sharing, const Entry *value) {
    const CodeTable *table = &sharing->store->table;
    uint32_t hole = value->head->hole;
    for (const Spine *spine = value->spine; spine; spine = spine->earlier) {
        GraphTerm argument = part_term(sharing, spine->argument);
        SUPPLY_PUSH(&sharing->store->supply, sharing->arguments, argument);
    }
    GraphTerm term = hole < table->name_count ? graph_constant(sharing->graph, table->names[hole])
                                              : graph_hole(sharing->graph, hole);
    while (sharing->arguments.count)
        term = graph_application(sharing->graph, term, ARRAY_POP(sharing->arguments));
    return term;
}

static GraphTerm entry_term(Sharing *sharing, const Entry *entry) {
    if (entry->totals->term)
        return share_term(entry);
    if (totals_are_arithmetic(entry))
        return substituted_term(sharing, entry);
    if (!entry_is_abstraction(entry))
        return spine_term(sharing, entry);
    return entry->head == entry ? abstraction_term(sharing, entry)
                                : part_term(sharing, entry->head);
}

void share_step(Sharing *sharing) {
    Supply *supply = &sharing->store->supply;
    size_t pending = sharing->pending.count, before = graph_memory(sharing->graph);
    Entry *entry = ARRAY_LAST(sharing->pending);
    supply_afford(supply, 0);
    graph_limit(sharing->graph, before + (supply->cap - supply->used));
    GraphTerm term = entry_term(sharing, entry);

    size_t after = graph_memory(sharing->graph);
    supply->used = supply->used + after - before;
    supply->work += after / 1024; /* a guess: the step may have visited all of the graph */
    if (sharing->pending.count > pending)
        return;
    if (term == GRAPH_NONE)
        supply_give_up(supply);
    entry->totals->term = term + 1;
    sharing->pending.count--;
}

void share_end(Sharing *sharing) {
    ARRAY_FREE(sharing->pending);
    ARRAY_FREE(sharing->fillings);
    ARRAY_FREE(sharing->arguments);
}

/* Each *_term function returns a thunk's term if all its parts have theirs. If not, it makes those
 * parts pending, and is called again after them. share.h has an example. */
#include "summary/method/share.h"

void share_start(Sharing *sharing, Thunk *thunk) {
    POOL_PUSH(&sharing->heap->space.pool, sharing->pending, thunk);
}

/* GRAPH_NONE if the part has no term yet. The graph's functions pass that value on. */
static GraphTerm part_term(Sharing *sharing, Thunk *part) {
    sharing->heap->space.steps++;
    if (!part->totals->term)
        share_start(sharing, part);
    return share_term(part);
}

static GraphTerm substituted_term(Sharing *sharing, const Thunk *copy) {
    const Totals *inner = copy->inner->totals;
    size_t pending = sharing->pending.count;
    GraphTerm term = part_term(sharing, copy->inner);
    sharing->fillings.count = 0;
    for (uint32_t i = 0; i < inner->use_count; i++) {
        uint32_t hole = inner->uses[i].hole;
        const Substitution *part = substitution_of(copy->substitution, hole);
        if (part) {
            GraphFilling filling = {hole, part_term(sharing, part->argument)};
            POOL_PUSH(&sharing->heap->space.pool, sharing->fillings, filling);
        }
    }
    if (sharing->pending.count > pending)
        return GRAPH_NONE;
    return graph_substitute(sharing->graph, term, sharing->fillings.items, sharing->fillings.count);
}

static GraphTerm abstraction_term(Sharing *sharing, const Thunk *abstraction) {
    const CodeTable *table = &sharing->heap->table;
    const char *name = table->names[code_link(table, abstraction->position)];
    return graph_bind(sharing->graph, sharing->named ? name : NULL, abstraction->binder->hole,
                      part_term(sharing, abstraction->body));
}

static GraphTerm spine_term(Sharing *sharing, const Thunk *value) {
    const CodeTable *table = &sharing->heap->table;
    uint32_t hole = value->head->hole;
    for (const Spine *spine = value->spine; spine; spine = spine->earlier) {
        GraphTerm argument = part_term(sharing, spine->argument);
        POOL_PUSH(&sharing->heap->space.pool, sharing->arguments, argument);
    }
    GraphTerm term = hole < table->name_count ? graph_constant(sharing->graph, table->names[hole])
                                              : graph_hole(sharing->graph, hole);
    while (sharing->arguments.count)
        term = graph_application(sharing->graph, term, ARRAY_POP(sharing->arguments));
    return term;
}

static GraphTerm thunk_term(Sharing *sharing, const Thunk *thunk) {
    if (thunk->totals->term)
        return share_term(thunk);
    if (totals_are_arithmetic(thunk))
        return substituted_term(sharing, thunk);
    if (!thunk_is_abstraction(thunk))
        return spine_term(sharing, thunk);
    return thunk->head == thunk ? abstraction_term(sharing, thunk)
                                : part_term(sharing, thunk->head);
}

void share_step(Sharing *sharing) {
    Workspace *space = &sharing->heap->space;
    Budget *budget = graph_budget(sharing->graph);
    size_t pending = sharing->pending.count, before = budget->used;
    Thunk *thunk = ARRAY_LAST(sharing->pending);
    workspace_require(space, 0);
    budget->cap = before + (space->pool.budget.cap - space->pool.budget.used);
    GraphTerm term = thunk_term(sharing, thunk);

    space->pool.budget.used = space->pool.budget.used + budget->used - before;
    space->steps += budget->used / 1024; /* a guess: the step may have visited all of the graph */
    if (sharing->pending.count > pending)
        return;
    if (term == GRAPH_NONE)
        pool_exhausted(&space->pool);
    thunk->totals->term = term + 1;
    sharing->pending.count--;
}

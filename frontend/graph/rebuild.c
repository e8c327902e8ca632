/* The loop of rebuild_term, and its use by graph_bind and graph_substitute to replace holes. */
#include "frontend/graph/rebuild.h"

#include "frontend/graph/graph_nodes.h"

/* A node that waits for the copy of a child. */
typedef struct {
    uint32_t visit, depth;
    GraphTerm function; /* its copy, or GRAPH_NONE while that is being made */
} RebuildFrame;

typedef struct {
    Graph *graph;
    Budget *budget;
    Triples visits;          /* a term and its context */
    ARRAY(GraphTerm) copies; /* for each visit */
    ARRAY(RebuildFrame) frames;
} Rebuild;

/* Goes down through first children until the rule or the memo has a copy, and returns that. */
static GraphTerm rebuild_descend(Rebuild *work, RebuildPlace place, RebuildRule *rule,
                                 void *state) {
    while (!rule(state, &place)) {
        Triple key = {place.term, place.context[0], place.context[1]};
        uint32_t visit = triples_add(&work->visits, work->budget, key);
        if (visit < work->copies.count)
            return work->copies.items[visit];
        if (visit == TRIPLE_NONE || !BUDGET_PUSH(work->budget, work->copies, GRAPH_NONE) ||
            !BUDGET_PUSH(work->budget, work->frames,
                         (RebuildFrame){visit, place.depth, GRAPH_NONE}))
            return GRAPH_NONE;
        GraphNode node = graph_node(work->graph, place.term);
        place = (RebuildPlace){node.body, place.depth + (node.kind == GRAPH_ABSTRACTION), {0}};
    }
    return place.term;
}

GraphTerm rebuild_term(Graph *graph, GraphTerm term, RebuildRule *rule, void *state) {
    Rebuild work = {.graph = graph, .budget = graph_budget(graph)};
    if (term == GRAPH_NONE || !budget_tick(work.budget))
        return GRAPH_NONE;
    GraphTerm copy = rebuild_descend(&work, (RebuildPlace){.term = term}, rule, state);
    while (copy != GRAPH_NONE && work.frames.count > 0) {
        RebuildFrame *frame = &ARRAY_LAST(work.frames);
        GraphTerm original = work.visits.entries.items[frame->visit].a;
        GraphNode node = graph_node(graph, original);
        if (node.kind == GRAPH_APPLICATION && frame->function == GRAPH_NONE) {
            frame->function = copy;
            RebuildPlace argument = {node.argument, frame->depth, {0}};
            copy = rebuild_descend(&work, argument, rule, state);
            continue;
        }
        copy = node.kind == GRAPH_APPLICATION ? graph_application(graph, frame->function, copy)
                                              : graph_with_body(graph, original, copy);
        work.copies.items[ARRAY_POP(work.frames).visit] = copy;
    }
    triples_free(&work.visits, work.budget);
    BUDGET_FREE(work.budget, work.copies);
    BUDGET_FREE(work.budget, work.frames);
    return copy;
}

typedef struct {
    Graph *graph;
    uint32_t bits; /* of the holes to replace */
    const GraphFilling *fillings;
    size_t count;
    bool binds; /* the hole becomes the variable of a binder around the whole term */
} HoleRule;

static bool rebuild_holes(void *state, RebuildPlace *place) {
    const HoleRule *rule = state;
    if ((graph_hole_bits(rule->graph, place->term) & rule->bits) == 0)
        return true;
    place->context[0] = rule->binds ? place->depth : 0;
    GraphNode node = graph_node(rule->graph, place->term);
    if (node.kind != GRAPH_HOLE)
        return false;
    for (size_t i = 0; i < rule->count; i++)
        if (rule->fillings[i].hole == node.hole)
            place->term =
                rule->binds ? graph_variable(rule->graph, place->depth) : rule->fillings[i].value;
    return true;
}

GraphTerm graph_bind(Graph *graph, const char *name, uint32_t hole, GraphTerm body) {
    HoleRule rule = {graph, graph_hole_bit(hole), &(GraphFilling){.hole = hole}, 1, true};
    return graph_abstraction(graph, name, rebuild_term(graph, body, rebuild_holes, &rule));
}

GraphTerm graph_substitute(Graph *graph, GraphTerm term, const GraphFilling *fillings,
                           size_t count) {
    HoleRule rule = {graph, 0, fillings, count, false};
    for (size_t i = 0; i < count; i++)
        rule.bits |= graph_hole_bit(fillings[i].hole);
    return rebuild_term(graph, term, rebuild_holes, &rule);
}

/* The walk that finds a term's shares. It goes into each only once. */
#include "frontend/graph/sharing.h"

#include "frontend/graph/nodes.h"
#include "frontend/graph/outline.h"
#include "frontend/graph/triples.h"

typedef struct {
    Graph *graph;
    Budget *budget;
    Shares *shares;
    Outlines outlines;
    Triples met;              /* for each share after the first: its pattern, spread and home */
    ARRAY(uint32_t) path;     /* the shares that are being walked */
    ARRAY(uint32_t) binders;  /* the abstractions among them */
    ARRAY(uint32_t) finished; /* children before their parents */
} Sharer;

/* Finds a child of the last share on the path, and adds it to the path if it is new. */
static bool sharer_meet(Sharer *sharer, GraphTerm term, size_t child) {
    Outline outline = sharer->outlines.items[term];
    uint32_t home =
        outline.reach > 0 ? sharer->binders.items[sharer->binders.count - 1 - outline.youngest] : 0;
    Triple key = {outline.pattern, outline.spread, home};
    uint32_t share = triples_add(&sharer->met, sharer->budget, key) + 1;
    if (share == 0)
        return false;
    Shares *shares = sharer->shares;
    shares->items[ARRAY_LAST(sharer->path)].children[child] = share;
    if (share < shares->count) {
        shares->items[share].repeated = shares->items[share].children[0] != 0;
        return true;
    }
    return BUDGET_PUSH(sharer->budget, *shares, (Share){.term = term, .home = home}) &&
           BUDGET_PUSH(sharer->budget, sharer->path, share);
}

static bool sharer_step(Sharer *sharer) {
    uint32_t number = ARRAY_LAST(sharer->path);
    Share share = sharer->shares->items[number];
    GraphNode node = graph_node(sharer->graph, share.term);
    if (node.kind == GRAPH_ABSTRACTION && share.children[0] == 0)
        return BUDGET_PUSH(sharer->budget, sharer->binders, number) &&
               sharer_meet(sharer, node.body, 0);
    if (node.kind == GRAPH_APPLICATION && share.children[0] == 0)
        return sharer_meet(sharer, node.function, 0);
    if (node.kind == GRAPH_APPLICATION && share.children[1] == 0)
        return sharer_meet(sharer, node.argument, 1);
    sharer->binders.count -= node.kind == GRAPH_ABSTRACTION;
    sharer->path.count--;
    return BUDGET_PUSH(sharer->budget, sharer->finished, number);
}

bool graph_share(Graph *graph, GraphTerm term, Shares *shares) {
    Budget *budget = graph_allowance(graph);
    Sharer sharer = {.graph = graph, .budget = budget, .shares = shares};
    bool good = graph_outline(graph, term, true, &sharer.outlines) &&
                BUDGET_PUSH(budget, *shares, (Share){.term = GRAPH_NONE}) &&
                BUDGET_PUSH(budget, sharer.path, 0) && sharer_meet(&sharer, term, 0);
    while (good && sharer.path.count > 1)
        good = sharer_step(&sharer);
    while (good && sharer.finished.count > 0) {
        uint32_t number = ARRAY_POP(sharer.finished);
        Share *share = &shares->items[number];
        if (share->repeated) {
            share->next_let = shares->items[share->home].first_let;
            shares->items[share->home].first_let = number;
        }
    }
    BUDGET_FREE(budget, sharer.outlines);
    triples_free(&sharer.met, budget);
    BUDGET_FREE(budget, sharer.path);
    BUDGET_FREE(budget, sharer.binders);
    BUDGET_FREE(budget, sharer.finished);
    return good;
}

/* A depth-first walk that identifies each subterm by its signature, and enters each share only
 * once. */
#include "frontend/graph/sharing.h"

#include "frontend/graph/graph_nodes.h"
#include "frontend/graph/signature.h"

typedef struct {
    Graph *graph;
    Budget *budget;
    SharedTerms *shares;
    Signatures signatures;
    Triples met;              /* for each share after the first: its pattern, free_set and owner */
    ARRAY(uint32_t) path;     /* the shares that are being walked */
    ARRAY(uint32_t) binders;  /* the abstractions among them */
    ARRAY(uint32_t) finished; /* children before their parents */
} SharingWalk;

/* Finds a child of the last share on the path, and adds it to the path if it is new. */
static bool sharing_meet(SharingWalk *walk, GraphTerm term, size_t child) {
    Signature signature = walk->signatures.items[term];
    uint32_t owner = signature.free_bound > 0
                         ? walk->binders.items[walk->binders.count - 1 - signature.least_free]
                         : 0;
    Triple key = {signature.pattern, signature.free_set, owner};
    uint32_t share = triples_add(&walk->met, walk->budget, key) + 1;
    if (share == 0)
        return false;
    SharedTerms *shares = walk->shares;
    shares->items[ARRAY_LAST(walk->path)].children[child] = share;
    if (share < shares->count) {
        shares->items[share].repeated = shares->items[share].children[0] != 0;
        return true;
    }
    return BUDGET_PUSH(walk->budget, *shares, (SharedTerm){.term = term, .owner = owner}) &&
           BUDGET_PUSH(walk->budget, walk->path, share);
}

static bool sharing_step(SharingWalk *walk) {
    uint32_t number = ARRAY_LAST(walk->path);
    SharedTerm share = walk->shares->items[number];
    GraphNode node = graph_node(walk->graph, share.term);
    if (node.kind == GRAPH_ABSTRACTION && share.children[0] == 0)
        return BUDGET_PUSH(walk->budget, walk->binders, number) && sharing_meet(walk, node.body, 0);
    if (node.kind == GRAPH_APPLICATION && share.children[0] == 0)
        return sharing_meet(walk, node.function, 0);
    if (node.kind == GRAPH_APPLICATION && share.children[1] == 0)
        return sharing_meet(walk, node.argument, 1);
    walk->binders.count -= node.kind == GRAPH_ABSTRACTION;
    walk->path.count--;
    return BUDGET_PUSH(walk->budget, walk->finished, number);
}

bool sharing_find(Graph *graph, GraphTerm term, SharedTerms *shares) {
    Budget *budget = graph_budget(graph);
    SharingWalk walk = {.graph = graph, .budget = budget, .shares = shares};
    bool good = signature_compute(graph, term, true, &walk.signatures) &&
                BUDGET_PUSH(budget, *shares, (SharedTerm){.term = GRAPH_NONE}) &&
                BUDGET_PUSH(budget, walk.path, 0) && sharing_meet(&walk, term, 0);
    while (good && walk.path.count > 1)
        good = sharing_step(&walk);
    while (good && walk.finished.count > 0) {
        uint32_t number = ARRAY_POP(walk.finished);
        SharedTerm *share = &shares->items[number];
        if (share->repeated) {
            share->next_let = shares->items[share->owner].first_let;
            shares->items[share->owner].first_let = number;
        }
    }
    BUDGET_FREE(budget, walk.signatures);
    triples_free(&walk.met, budget);
    BUDGET_FREE(budget, walk.path);
    BUDGET_FREE(budget, walk.binders);
    BUDGET_FREE(budget, walk.finished);
    return good;
}

/* A depth-first walk that identifies each subterm by its signature, and enters each share only
 * once. A signature is a hash, so a subterm that has an earlier one's is also compared with it. */
#include "frontend/graph/sharing.h"

#include "frontend/graph/graph_nodes.h"
#include "frontend/graph/signature.h"

typedef struct {
    Graph *graph;
    Budget *budget;
    SharedTerms *shares;
    Signatures signatures;
    Triples met;              /* for each share after the first: its hash and its owner */
    Triples compared;         /* two subterms found to be alike, and the binders that they share */
    ARRAY(Triple) pairs;      /* the same, yet to be compared */
    ARRAY(uint32_t) path;     /* the shares that are being walked */
    ARRAY(uint32_t) binders;  /* the abstractions among them */
    ARRAY(uint32_t) finished; /* children before their parents */
} SharingWalk;

/* Compares the roots of two subterms that lie under pair.c binders of the terms being compared,
 * and adds their children to the pairs. Any other index must be greater by `shift` in the second.
 */
static bool sharing_compare_roots(SharingWalk *walk, Triple pair, uint32_t shift) {
    Signature first = walk->signatures.items[pair.a], second = walk->signatures.items[pair.b];
    bool open = first.free_bound > pair.c;
    if (open != (second.free_bound > pair.c) ||
        second.free_bound - first.free_bound != (open ? shift : 0))
        return false;
    if (pair.a == pair.b)
        return true;
    if (!open || shift == 0)
        pair.c = first.free_bound;
    size_t known = walk->compared.entries.count;
    if (triples_add(&walk->compared, walk->budget, pair) < known)
        return true;
    GraphNode one = graph_node(walk->graph, pair.a), other = graph_node(walk->graph, pair.b);
    if (one.kind != other.kind || one.kind == GRAPH_CONSTANT)
        return false;
    if (one.kind == GRAPH_ABSTRACTION)
        return BUDGET_PUSH(walk->budget, walk->pairs, (Triple){one.body, other.body, pair.c + 1});
    return one.kind == GRAPH_VARIABLE ||
           (BUDGET_PUSH(walk->budget, walk->pairs,
                        (Triple){one.function, other.function, pair.c}) &&
            BUDGET_PUSH(walk->budget, walk->pairs, (Triple){one.argument, other.argument, pair.c}));
}

/* Whether two subterms with the same owner are the same up to α. */
static bool sharing_are_alike(SharingWalk *walk, GraphTerm first, GraphTerm second) {
    const Signature *of = walk->signatures.items;
    uint32_t shift = of[second].least_free - of[first].least_free;
    walk->pairs.count = 0;
    bool alike = sharing_compare_roots(walk, (Triple){first, second, 0}, shift);
    while (alike && walk->pairs.count > 0)
        alike =
            sharing_compare_roots(walk, ARRAY_POP(walk->pairs), shift) && budget_tick(walk->budget);
    if (!alike) /* it holds pairs whose children have not been compared */
        triples_free(&walk->compared, walk->budget);
    return alike;
}

/* Finds a child of the last share on the path, and adds it to the path if it is new. */
static bool sharing_meet(SharingWalk *walk, GraphTerm term, size_t child) {
    Signature signature = walk->signatures.items[term];
    uint32_t owner = signature.free_bound > 0
                         ? walk->binders.items[walk->binders.count - 1 - signature.least_free]
                         : 0;
    SharedTerms *shares = walk->shares;
    Triple key = {(uint32_t)signature.hash, (uint32_t)(signature.hash >> 32), owner};
    uint32_t share;
    do {
        share = triples_add(&walk->met, walk->budget, key) + 1;
        if (share == 0)
            return false;
        key.a++;
    } while (share < shares->count && !sharing_are_alike(walk, shares->items[share].term, term));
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
    bool good = signature_compute(graph, term, &walk.signatures) &&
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
    triples_free(&walk.compared, budget);
    BUDGET_FREE(budget, walk.pairs);
    BUDGET_FREE(budget, walk.path);
    BUDGET_FREE(budget, walk.binders);
    BUDGET_FREE(budget, walk.finished);
    return good;
}

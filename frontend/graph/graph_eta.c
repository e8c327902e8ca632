/* η-reduction of a β-normal form, which makes no β-redex.
 *
 * One pass finds from the leaves up which binders to remove, and a second copies the term without
 * them. Reducing each redex by itself would renumber a subterm once for every redex around it.
 */
#include "frontend/graph/graph_nodes.h"
#include "frontend/graph/rebuild.h"
#include "frontend/graph/signature.h"

/* A subterm's η-normal form has the same root as `term`, which lies under `dropped` binders that
 * are removed. For \x.\y.f x y, the term is f and two binders are dropped. */
typedef struct {
    GraphTerm term;
    uint32_t dropped : 31;
    uint32_t changes : 1; /* there is a redex somewhere in the subterm */
} EtaResult;

/* A place between binders. */
typedef struct {
    uint32_t removed; /* how many of the binders around it are removed */
    uint32_t history; /* a number for which ones */
} EtaScope;

typedef struct {
    Graph *graph;
    Budget *budget;
    Signatures signatures;
    ARRAY(EtaResult) results;
    ARRAY(EtaScope) scopes; /* by depth */
    Triples histories;
} Eta;

/* \x.f x is f, if x is not free in f. η keeps the free variables, so the signatures hold for it. */
static EtaResult eta_abstraction(const Eta *eta, GraphTerm term, GraphTerm body) {
    EtaResult inner = eta->results.items[body];
    GraphNode node = graph_node(eta->graph, inner.term);
    if (node.kind == GRAPH_APPLICATION) {
        EtaResult last = eta->results.items[node.argument];
        GraphNode variable = graph_node(eta->graph, last.term);
        uint32_t index = inner.dropped;
        if (variable.kind == GRAPH_VARIABLE && variable.index == index + last.dropped &&
            eta->signatures.items[node.function].least_free > index)
            return (EtaResult){node.function, (index + 1) & INT32_MAX, true};
    }
    return (EtaResult){term, 0, inner.changes};
}

static void eta_find_results(Eta *eta, GraphTerm whole) {
    EtaResult *results = eta->results.items;
    for (GraphTerm term = 0; term <= whole; term++) {
        Signature signature = eta->signatures.items[term];
        if (signature.least_free == 0 && signature.free_bound == 0)
            continue;
        GraphNode node = graph_node(eta->graph, term);
        if (node.kind == GRAPH_ABSTRACTION)
            results[term] = eta_abstraction(eta, term, node.body);
        else
            results[term] =
                (EtaResult){term, 0,
                            node.kind == GRAPH_APPLICATION &&
                                (results[node.function].changes || results[node.argument].changes)};
    }
}

/* Records the scope inside the binder at a depth. */
static bool eta_enter(Eta *eta, uint32_t depth, bool is_removed) {
    EtaScope outer = eta->scopes.items[depth];
    uint32_t history =
        triples_add(&eta->histories, eta->budget, (Triple){outer.history, is_removed, 0});
    eta->scopes.count = (size_t)depth + 1;
    return history != TRIPLE_NONE &&
           BUDGET_PUSH(eta->budget, eta->scopes,
                       (EtaScope){outer.removed + is_removed, history + 1});
}

static bool eta_fail(RebuildPlace *place) {
    place->term = GRAPH_NONE;
    return true;
}

static bool eta_rule(void *state, RebuildPlace *place) {
    Eta *eta = state;
    EtaResult result = eta->results.items[place->term];
    for (uint32_t i = 0; i < result.dropped; i++)
        if (!eta_enter(eta, place->depth++, true))
            return eta_fail(place);
    place->term = result.term;

    /* Every free index falls by the number of removed binders below the least one. Only if further
     * binders among the free ones are removed does the copy depend on which those are. */
    Signature signature = eta->signatures.items[result.term];
    if (signature.free_bound > 0) {
        const EtaScope *here = &eta->scopes.items[place->depth];
        const EtaScope *least_free = here - signature.least_free,
                       *outside = here - signature.free_bound;
        place->context[0] = here->removed - least_free->removed;
        place->context[1] = least_free->removed > outside->removed ? least_free->history : 0;
    }
    if (!eta->results.items[result.term].changes && place->context[0] == 0 &&
        place->context[1] == 0)
        return true;
    GraphNode node = graph_node(eta->graph, result.term);
    if (node.kind == GRAPH_VARIABLE) {
        place->term = graph_variable(eta->graph, node.index - place->context[0]);
        return true;
    }
    if (node.kind == GRAPH_ABSTRACTION && !eta_enter(eta, place->depth, false))
        return eta_fail(place);
    return false;
}

GraphTerm graph_eta(Graph *graph, GraphTerm term) {
    Eta eta = {.graph = graph, .budget = graph_budget(graph)};
    GraphTerm reduced = GRAPH_NONE;
    if (signature_compute(graph, term, &eta.signatures) &&
        BUDGET_EXTEND(eta.budget, eta.results, eta.signatures.count) &&
        BUDGET_PUSH(eta.budget, eta.scopes, (EtaScope){0})) {
        eta_find_results(&eta, term);
        reduced = rebuild_term(graph, term, eta_rule, &eta);
    }
    BUDGET_FREE(eta.budget, eta.signatures);
    BUDGET_FREE(eta.budget, eta.results);
    BUDGET_FREE(eta.budget, eta.scopes);
    triples_free(&eta.histories, eta.budget);
    return reduced;
}

/* η-reduction of a β-normal form, which makes no β-redex.
 *
 * One pass finds from the leaves up which binders go, and a second copies the term without them.
 * Reducing each redex by itself would renumber a subterm once for every redex around it.
 */
#include "frontend/graph/nodes.h"
#include "frontend/graph/outline.h"
#include "frontend/graph/rebuild.h"
#include "frontend/graph/triples.h"

/* The top of a subterm's η-normal form is the top of `term`, which is under so many binders that
 * go. */
typedef struct {
    GraphTerm term;
    uint32_t dropped : 31;
    uint32_t changes : 1; /* there is a redex somewhere in the subterm */
} EtaCore;

/* A place between binders. */
typedef struct {
    uint32_t gone;    /* how many of the binders around it go */
    uint32_t history; /* a number for which ones */
} EtaScope;

typedef struct {
    Graph *graph;
    Budget *budget;
    Outlines outlines;
    ARRAY(EtaCore) cores;
    ARRAY(EtaScope) scopes; /* by depth */
    Triples histories;
} Eta;

/* \x.f x is f, if x is not free in f. η keeps the free variables, so the outlines hold for it. */
static EtaCore eta_abstraction(const Eta *eta, GraphTerm term, GraphTerm body) {
    EtaCore inner = eta->cores.items[body];
    GraphNode node = graph_node(eta->graph, inner.term);
    if (node.kind == GRAPH_APPLICATION) {
        EtaCore last = eta->cores.items[node.argument];
        GraphNode variable = graph_node(eta->graph, last.term);
        uint32_t index = inner.dropped;
        if (variable.kind == GRAPH_VARIABLE && variable.index == index + last.dropped &&
            eta->outlines.items[node.function].youngest > index)
            return (EtaCore){node.function, (index + 1) & INT32_MAX, true};
    }
    return (EtaCore){term, 0, inner.changes};
}

static void eta_find_cores(Eta *eta, GraphTerm whole) {
    EtaCore *cores = eta->cores.items;
    for (GraphTerm term = 0; term <= whole; term++) {
        Outline outline = eta->outlines.items[term];
        if (outline.youngest == 0 && outline.reach == 0)
            continue;
        GraphNode node = graph_node(eta->graph, term);
        if (node.kind == GRAPH_ABSTRACTION)
            cores[term] = eta_abstraction(eta, term, node.body);
        else
            cores[term] =
                (EtaCore){term, 0,
                          node.kind == GRAPH_APPLICATION &&
                              (cores[node.function].changes || cores[node.argument].changes)};
    }
}

/* Passes a binder at a depth. */
static bool eta_enter(Eta *eta, uint32_t depth, bool goes) {
    EtaScope outer = eta->scopes.items[depth];
    uint32_t history = triples_add(&eta->histories, eta->budget, (Triple){outer.history, goes, 0});
    eta->scopes.count = (size_t)depth + 1;
    return history != TRIPLE_NONE &&
           BUDGET_PUSH(eta->budget, eta->scopes, (EtaScope){outer.gone + goes, history + 1});
}

static bool eta_give_up(RebuildPlace *place) {
    place->term = GRAPH_NONE;
    return true;
}

static bool eta_rule(void *state, RebuildPlace *place) {
    Eta *eta = state;
    EtaCore core = eta->cores.items[place->term];
    for (uint32_t i = 0; i < core.dropped; i++)
        if (!eta_enter(eta, place->depth++, true))
            return eta_give_up(place);
    place->term = core.term;

    /* Its free indices all fall by the binders that go below the youngest. Only if more go among
     * them does the copy depend on which. */
    Outline outline = eta->outlines.items[core.term];
    if (outline.reach > 0) {
        const EtaScope *here = &eta->scopes.items[place->depth];
        const EtaScope *youngest = here - outline.youngest, *outside = here - outline.reach;
        place->context[0] = here->gone - youngest->gone;
        place->context[1] = youngest->gone > outside->gone ? youngest->history : 0;
    }
    if (!eta->cores.items[core.term].changes && place->context[0] == 0 && place->context[1] == 0)
        return true;
    GraphNode node = graph_node(eta->graph, core.term);
    if (node.kind == GRAPH_VARIABLE) {
        place->term = graph_variable(eta->graph, node.index - place->context[0]);
        return true;
    }
    if (node.kind == GRAPH_ABSTRACTION && !eta_enter(eta, place->depth, false))
        return eta_give_up(place);
    return false;
}

GraphTerm graph_eta(Graph *graph, GraphTerm term) {
    Eta eta = {.graph = graph, .budget = graph_allowance(graph)};
    GraphTerm reduced = GRAPH_NONE;
    if (graph_outline(graph, term, false, &eta.outlines) &&
        BUDGET_EXTEND(eta.budget, eta.cores, eta.outlines.count) &&
        BUDGET_PUSH(eta.budget, eta.scopes, (EtaScope){0})) {
        eta_find_cores(&eta, term);
        reduced = graph_rebuild(graph, term, eta_rule, &eta);
    }
    BUDGET_FREE(eta.budget, eta.outlines);
    BUDGET_FREE(eta.budget, eta.cores);
    BUDGET_FREE(eta.budget, eta.scopes);
    triples_free(&eta.histories, eta.budget);
    return reduced;
}

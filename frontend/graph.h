/* Hash-consed terms: a table of distinct subterms, in which equal terms have equal numbers. A
 * term of exponential size may thus have a small graph.
 *
 * Variables are de Bruijn indices, so a node means the same wherever it stands. The name of a
 * binder is part of its node: to compare terms up to α, give every binder the name NULL. Nodes
 * are compared in full, never by a hash alone. A node's number is above its children's. The
 * graph owns its nodes until graph_close.
 */
#ifndef LAMC_FRONTEND_GRAPH_H
#define LAMC_FRONTEND_GRAPH_H

#include "base/budget.h"

typedef struct Graph Graph;
typedef uint32_t GraphTerm;

/* Every function returns this once the graph has run out of memory or been stopped, and whenever
 * it is given GRAPH_NONE. So it is enough to test the last result. Nothing here prints a
 * message. */
#define GRAPH_NONE UINT32_MAX

typedef enum {
    GRAPH_VARIABLE,    /* index, from 0 */
    GRAPH_CONSTANT,    /* name */
    GRAPH_ABSTRACTION, /* name, body */
    GRAPH_APPLICATION, /* function, argument */
    GRAPH_HOLE         /* hole: an open variable that is yet to be bound or replaced */
} GraphKind;

typedef struct {
    GraphKind kind;
    union {
        uint32_t index, hole;
        GraphTerm body, function;
    };
    GraphTerm argument;
    const char *name; /* the graph's copy */
} GraphNode;

/* NULL when memory runs out. The graph and all work on it are charged to the budget, which must
 * outlive it. Long work gives up once the budget is stopped. */
Graph *graph_open(Budget *budget);

/* The graph may be NULL. */
void graph_close(Graph *graph);

Budget *graph_budget(Graph *graph);

GraphNode graph_node(const Graph *graph, GraphTerm term);

/* A name must stay in place, unchanged, while the graph is open. */
GraphTerm graph_variable(Graph *graph, uint32_t index);
GraphTerm graph_constant(Graph *graph, const char *name);
GraphTerm graph_abstraction(Graph *graph, const char *name, GraphTerm body);
GraphTerm graph_application(Graph *graph, GraphTerm function, GraphTerm argument);

/* Terms can also be built without computing indices. A hole is a numbered free variable.
 * graph_bind makes an abstraction, and turns one hole of its body into the bound variable. The
 * terms given to graph_bind and graph_substitute must have no free index. Each call visits a
 * node once (graph_bind: once for each depth), and skips most nodes that lack the holes. */
GraphTerm graph_hole(Graph *graph, uint32_t hole);
GraphTerm graph_bind(Graph *graph, const char *name, uint32_t hole, GraphTerm body);

typedef struct {
    uint32_t hole;
    GraphTerm value;
} GraphFilling;

/* Replaces all the holes at once. */
GraphTerm graph_substitute(Graph *graph, GraphTerm term, const GraphFilling *fillings,
                           size_t count);

/* The βη-normal form of a closed β-normal form. The binders that stay keep their names. */
GraphTerm graph_eta(Graph *graph, GraphTerm term);

#endif

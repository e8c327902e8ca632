/* How a graph stores its nodes, for the passes over them. */
#ifndef LAMC_FRONTEND_GRAPH_GRAPH_INTERNAL_H
#define LAMC_FRONTEND_GRAPH_GRAPH_INTERNAL_H

#include "base/budget.h"
#include "frontend/graph.h"

/* What the graph and all passes over it spend. */
Budget *graph_budget(Graph *graph);

/* As graph_open, but it spends another's budget, which must outlive it. */
Graph *graph_open_within(Budget *budget);

/* Each hole has a bit, which it shares with others. A term has the bits of all its holes. */
uint32_t graph_hole_bit(uint32_t hole);
uint32_t graph_hole_bits(const Graph *graph, GraphTerm term);

/* An abstraction with the name of another. */
GraphTerm graph_with_body(Graph *graph, GraphTerm abstraction, GraphTerm body);

/* For each number up to a term's, whether it is a subterm. Children come before their parents, so
 * a pass over the numbers in order needs no stack. The caller frees it, also after a failure. */
typedef ARRAY(bool) GraphSubterms;
bool graph_subterms(Graph *graph, GraphTerm term, GraphSubterms *subterms);

#endif

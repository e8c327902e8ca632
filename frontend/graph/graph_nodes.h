/* What the passes over a graph, and the printer, need of its nodes beyond frontend/graph.h. */
#ifndef LAMC_FRONTEND_GRAPH_GRAPH_NODES_H
#define LAMC_FRONTEND_GRAPH_GRAPH_NODES_H

#include "frontend/graph.h"
#include "frontend/graph/triples.h"

/* A Bloom filter of a term's holes: each hole has a bit, which it shares with others, and a term
 * has the bits of all its holes. */
uint32_t graph_hole_bit(uint32_t hole);
uint32_t graph_hole_bits(const Graph *graph, GraphTerm term);

/* Makes an abstraction that has the name of another. */
GraphTerm graph_with_body(Graph *graph, GraphTerm abstraction, GraphTerm body);

/* For each number up to a term's, whether it is a subterm. Children come before their parents, so
 * a pass over the numbers in order needs no stack. The caller frees it, also after a failure. */
typedef ARRAY(bool) GraphSubterms;
bool graph_subterms(Graph *graph, GraphTerm term, GraphSubterms *subterms);

#endif

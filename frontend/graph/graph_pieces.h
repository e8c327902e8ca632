/* Converts a stream of pieces to a term in a graph, and back. The owner of a builder or a walk
 * frees its array with BUDGET_FREE, under the graph's budget. */
#ifndef LAMC_FRONTEND_GRAPH_GRAPH_PIECES_H
#define LAMC_FRONTEND_GRAPH_GRAPH_PIECES_H

#include "frontend/graph/graph_nodes.h"
#include "frontend/piece.h"

/* An abstraction that waits for its body, or a head with some of its arguments that waits for the
 * next. */
typedef struct {
    GraphTerm term;     /* for an abstraction: any one with its name */
    uint32_t arguments; /* still to come; 0 for an abstraction */
} GraphBuilderFrame;

/* A builder starts as {graph, named, GRAPH_NONE}. */
typedef struct {
    Graph *graph;
    bool named;      /* if not, binders get the name NULL */
    GraphTerm whole; /* GRAPH_NONE until the last piece has come */
    uint32_t depth;
    ARRAY(GraphBuilderFrame) frames;
} GraphBuilder;

/* No piece may be a PIECE_BYTE. Returns false when the graph has failed. */
bool graph_builder_write(GraphBuilder *builder, const Piece *pieces, size_t count);

typedef struct {
    GraphTerm term;
    uint32_t depth;
} WalkPlace;

/* A walk starts with one closed normal form pending, at depth 0. */
typedef struct {
    Graph *graph;
    ARRAY(WalkPlace) pending; /* the subterms still to come, the next one last */
} GraphWalk;

/* Stores the next pieces, and returns their number: 0 at the end, or when the graph has failed. */
size_t graph_walk_next(GraphWalk *walk, Piece *pieces, size_t capacity);

#endif

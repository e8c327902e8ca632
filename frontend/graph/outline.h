/* The free variables of each subterm, and its pattern: what it is apart from them.
 *
 * Two subterms are α-equal, at whatever depths they stand, if and only if they have the same
 * pattern and the same spread, and their youngest free variables have the same binder.
 */
#ifndef LAMC_FRONTEND_GRAPH_OUTLINE_H
#define LAMC_FRONTEND_GRAPH_OUTLINE_H

#include "base/array.h"
#include "frontend/graph.h"

typedef struct {
    uint32_t youngest; /* the least free index; UINT32_MAX for a closed term */
    uint32_t reach;    /* 1 more than the greatest; 0 for a closed term */
    uint32_t spread;   /* a number for the set of free indices, counted from the youngest */
    uint32_t pattern;  /* a number for the term with those indices changed to 0, 1, 2, ... */
} Outline;

typedef ARRAY(Outline) Outlines;

/* Outlines the subterms of a term that has no holes, by their numbers; what is no subterm has all
 * zeros. Patterns are 0 unless asked for. The caller frees the array, under the graph's budget,
 * also after a failure. */
bool graph_outline(Graph *graph, GraphTerm term, bool patterns, Outlines *outlines);

#endif

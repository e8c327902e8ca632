/* The free variables of each subterm, and its pattern: what it is apart from them.
 *
 * Two subterms are α-equal, at whatever depths they stand, if and only if they have the same
 * pattern and the same free_set, and their least_free free variables have the same binder.
 */
#ifndef LAMC_FRONTEND_GRAPH_SIGNATURE_H
#define LAMC_FRONTEND_GRAPH_SIGNATURE_H

#include "base/array.h"
#include "frontend/graph.h"

typedef struct {
    uint32_t least_free; /* the least free index; UINT32_MAX for a closed term */
    uint32_t free_bound; /* 1 more than the greatest; 0 for a closed term */
    uint32_t free_set;   /* a number for the set of free indices, counted from the least_free */
    uint32_t pattern;    /* a number for the term with those indices changed to 0, 1, 2, ... */
} Signature;

typedef ARRAY(Signature) Signatures;

/* Signatures the subterms of a term that has no holes, by their numbers; what is no subterm has all
 * zeros. Patterns are 0 unless asked for. The caller frees the array, under the graph's budget,
 * also after a failure. */
bool signature_compute(Graph *graph, GraphTerm term, bool patterns, Signatures *signatures);

#endif

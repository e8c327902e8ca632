/* Signatures, which compare subterms up to α across different depths.
 *
 * A de Bruijn term changes its indices when it moves under binders: `1 2` and `3 4` may be the
 * same subterm. A signature separates what changes from what does not. Both of those have the
 * pattern `0 1` and the free set {0, 1}, and differ only in their least free index.
 *
 * Two subterms are α-equal if and only if they have the same pattern and the same free set, and
 * their least free indices refer to the same binder.
 */
#ifndef LAMC_FRONTEND_GRAPH_SIGNATURE_H
#define LAMC_FRONTEND_GRAPH_SIGNATURE_H

#include "base/array.h"
#include "frontend/graph.h"

typedef struct {
    uint32_t least_free; /* the least free index; UINT32_MAX for a closed term */
    uint32_t free_bound; /* the greatest free index plus 1; 0 for a closed term */
    uint32_t free_set;   /* a number for the set of free indices, each less the least */
    uint32_t pattern;    /* a number for the term with those indices changed to 0, 1, 2, ... */
} Signature;

typedef ARRAY(Signature) Signatures;

/* Computes the signatures of the subterms of a term that has no holes, indexed by their numbers.
 * A number that is no subterm gets all zeros. Patterns are 0 unless asked for. The caller frees
 * the array under the graph's budget, also after a failure. */
bool signature_compute(Graph *graph, GraphTerm term, bool patterns, Signatures *signatures);

#endif

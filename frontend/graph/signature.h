/* Signatures, which find equal subterms at different depths.
 *
 * A de Bruijn term changes its indices when it moves under binders: `1 2` and `3 4` may be the
 * same subterm. A signature separates what changes from what does not. Those two have the same
 * hash, and differ in their least free index. Subterms that are equal up to α have the same hash,
 * and their least free indices refer to the same binder. The converse is only very likely.
 */
#ifndef LAMC_FRONTEND_GRAPH_SIGNATURE_H
#define LAMC_FRONTEND_GRAPH_SIGNATURE_H

#include "base/array.h"
#include "frontend/graph.h"

typedef struct {
    uint32_t least_free; /* the least free index; UINT32_MAX for a closed term */
    uint32_t free_bound; /* the greatest free index plus 1; 0 for a closed term */
    uint64_t hash;       /* of the term with least_free taken from each free index */
} Signature;

typedef ARRAY(Signature) Signatures;

/* Computes the signatures of the subterms of a term that has no holes, indexed by their numbers.
 * A number that is no subterm gets all zeros. The caller frees the array under the graph's budget,
 * also after a failure. */
bool signature_compute(Graph *graph, GraphTerm term, Signatures *signatures);

#endif

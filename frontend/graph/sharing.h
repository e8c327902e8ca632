/* Where a term repeats itself, and where each repeated subterm can be bound.
 *
 * A node of a graph is not quite a subterm: `1 1` means one thing under one binder and another
 * under the next, and the same subterm at two depths is two nodes. A share is a subterm proper, up
 * to α. It belongs just under the binder of its least_free free variable.
 */
#ifndef LAMC_FRONTEND_GRAPH_SHARING_H
#define LAMC_FRONTEND_GRAPH_SHARING_H

#include "base/array.h"
#include "frontend/graph.h"

/* SharedTerms are numbered as a walk from the root meets them, so nothing depends on the order in
 * which the graph was built. Number 0 is a binder around the whole term, and as a link it is
 * "none". */
typedef struct {
    GraphTerm term;       /* its first occurrence, whose binders give the names */
    uint32_t children[2]; /* the body; or the function and the argument */
    uint32_t owner;       /* the abstraction that it belongs under; for a variable, its binder */
    uint32_t first_let;   /* of the repeated shares that belong under it, children first */
    uint32_t next_let;
    bool repeated; /* never a variable or a constant */
} SharedTerm;

typedef ARRAY(SharedTerm) SharedTerms;

/* For a closed term. The caller frees the array, under the graph's budget, also after a
 * failure. */
bool sharing_find(Graph *graph, GraphTerm term, SharedTerms *shares);

#endif

/* Finds the common subterms of a term, and the place where a let can bind each.
 *
 * The graph's own sharing will not do. The node `1 1` means one thing under one binder and
 * another under the next, and the same subterm at two depths is two nodes. A SharedTerm, or
 * share, is a subterm proper, up to α. Its let belongs just under the binder of its innermost
 * free variable. In \f.\x.x (f f) (\y.f f), both `f f` are one share, which belongs under \f.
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
    uint32_t
        first_let; /* the list of the repeated shares that belong under this one, children first */
    uint32_t next_let;
    bool repeated; /* it occurs twice or more, and is no variable or constant */
} SharedTerm;

typedef ARRAY(SharedTerm) SharedTerms;

/* Lists the shares of a closed term. The caller frees the array under the graph's budget, also
 * after a failure. */
bool sharing_find(Graph *graph, GraphTerm term, SharedTerms *shares);

#endif

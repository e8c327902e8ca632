/* Builds a normal form as a graph (frontend/graph.h), in which equal subterms are one node.
 *
 * Each thunk's term is built once, by the route that its totals took. A thunk that went by value is
 * assembled from the terms of its parts. A copy that went by arithmetic is the inner term, with the
 * terms of the arguments substituted for its holes. For example, with d = \y.f y y:
 *
 *     d (d (d f))   is   let s = f f f; s1 = f s s in f s1 s1
 *
 * The graph grows by two nodes for each d, while the normal form doubles.
 */
#ifndef LAMC_SUMMARY_METHOD_SHARE_H
#define LAMC_SUMMARY_METHOD_SHARE_H

#include "frontend/graph.h"
#include "summary/method/totals.h"

/* A Sharing starts as all zeros but for its first three fields. Its arrays live in the heap's pool.
 */
typedef struct {
    ThunkHeap *heap;
    Graph *graph; /* its growth counts against the heap's cap */
    bool named;   /* binders keep their names */
    ARRAY(Thunk *) pending;
    ARRAY(GraphFilling) fillings;
    ARRAY(GraphTerm) arguments;
} Sharing;

/* The thunk must have totals in which nothing was deferred. It will have its term once share_step
 * has left nothing pending. */
void share_start(Sharing *sharing, Thunk *thunk);
void share_step(Sharing *sharing);

/* GRAPH_NONE until the thunk has its term. */
static inline GraphTerm share_term(const Thunk *thunk) {
    return thunk->totals->term - 1;
}

#endif

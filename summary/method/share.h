/* Builds a normal form in a table of distinct subterms, along the routes that its totals took. */
#ifndef LAMC_SUMMARY_METHOD_SHARE_H
#define LAMC_SUMMARY_METHOD_SHARE_H

#include "frontend/graph.h"
#include "summary/method/totals.h"

/* All zeros after the first three is idle. */
typedef struct {
    ThunkHeap *heap;
    Graph *graph; /* what it grows by counts against the heap's cap */
    bool named;   /* binders keep their names */
    ARRAY(Thunk *) pending;
    ARRAY(GraphFilling) fillings;
    ARRAY(GraphTerm) arguments;
} Sharing;

/* The thunk has its totals. It will have its term once nothing is pending. */
void share_start(Sharing *sharing, Thunk *thunk);
void share_step(Sharing *sharing);

static inline GraphTerm share_term(const Thunk *thunk) {
    return thunk->totals->term - 1;
}

#endif

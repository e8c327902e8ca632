/* Builds a normal form in a table of distinct subterms, along the routes that its totals took. */
#ifndef LAMC_SUMMARY_METHOD_SHARE_H
#define LAMC_SUMMARY_METHOD_SHARE_H

#include "frontend/graph.h"
#include "summary/method/totals.h"

/* All zeros after the first three is idle. */
typedef struct {
    Store *store;
    Graph *graph; /* what it grows by counts against the store's cap */
    bool named;   /* binders keep their names */
    ARRAY(Entry *) pending;
    ARRAY(GraphFilling) fillings;
    ARRAY(GraphTerm) arguments;
} Sharing;

/* The entry has its totals. It will have its term once nothing is pending. */
void share_start(Sharing *sharing, Entry *entry);
void share_step(Sharing *sharing);
void share_end(Sharing *sharing);

static inline GraphTerm share_term(const Entry *entry) {
    return entry->totals->term - 1;
}

#endif

/* Makes a changed copy of a term, from the top down, and copies what is shared only once. */
#ifndef LAMC_FRONTEND_GRAPH_REBUILD_H
#define LAMC_FRONTEND_GRAPH_REBUILD_H

#include "frontend/graph.h"

/* A subterm that is met on the way. */
typedef struct {
    GraphTerm term;
    uint32_t depth;      /* how many binders enclose it */
    uint32_t context[2]; /* all else that its copy depends on; zeros unless the rule says */
} RebuildPlace;

/* Gives true if it has set place->term to the copy. Otherwise place->term is an abstraction or an
 * application, to be made from the copies of its children. The rule may have moved the place. */
typedef bool RebuildRule(void *state, RebuildPlace *place);

GraphTerm rebuild_term(Graph *graph, GraphTerm term, RebuildRule *rule, void *state);

#endif

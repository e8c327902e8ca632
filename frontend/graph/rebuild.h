/* Maps a rule over a term from the top down. Results are memoized, so a shared subterm is copied
 * only once. */
#ifndef LAMC_FRONTEND_GRAPH_REBUILD_H
#define LAMC_FRONTEND_GRAPH_REBUILD_H

#include "frontend/graph.h"

/* A subterm that is met on the way. */
typedef struct {
    GraphTerm term;
    uint32_t depth;      /* how many binders enclose it */
    uint32_t context[2]; /* all else that its copy depends on; zeros unless the rule says */
} RebuildPlace;

/* A rule returns true if it has set place->term to the copy. Otherwise place->term must be an
 * abstraction or an application, which is then made from the copies of its children. The rule
 * may first move the place further down. */
typedef bool RebuildRule(void *state, RebuildPlace *place);

GraphTerm rebuild_term(Graph *graph, GraphTerm term, RebuildRule *rule, void *state);

#endif

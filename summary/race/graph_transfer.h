/* Copies a term of a graph from a forked child to its parent, a batch of nodes at a time.
 *
 * Only the term's own nodes are sent, children first and the root last. In a sent node, a child is
 * the index of that child among the nodes sent. A name is the string in the subject's tables, which
 * has the same address in both processes. */
#ifndef LAMC_SUMMARY_RACE_GRAPH_TRANSFER_H
#define LAMC_SUMMARY_RACE_GRAPH_TRANSFER_H

#include "base/names.h"
#include "frontend/graph.h"
#include "summary/summary.h"

enum { GRAPH_TRANSFER_NODES = 1024 };

typedef struct {
    const Graph *graph;
    GraphTerm next, root;
    uint32_t *indices; /* for each node: 0 if it is not in the term, and once sent its index */
    uint32_t sent;
    Names names;
    ARRAY(const char *) originals; /* for each of the names */
} GraphSender;

/* The term must be closed. False when memory runs out. The sender's memory ends with the child. */
bool graph_sender_open(GraphSender *sender, const Graph *graph, GraphTerm root,
                       const AppliedTerm *subject);

/* Returns how many nodes it has stored, which is 0 after the last. */
size_t graph_sender_next(GraphSender *sender, GraphNode nodes[GRAPH_TRANSFER_NODES]);

/* A GraphReceiver starts as all zeros but for its budget's cap, and must stay in place. */
typedef struct {
    Budget budget;
    Graph *graph;
    ARRAY(GraphTerm) terms; /* for each node received; the last is the root */
} GraphReceiver;

/* False when memory runs out. */
bool graph_receiver_add(GraphReceiver *receiver, const GraphNode *nodes, size_t count);
void graph_receiver_close(GraphReceiver *receiver);

#endif

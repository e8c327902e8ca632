/* A node's number is above its children's. So one pass downwards finds the nodes of a term, and one
 * pass upwards meets each after its children. */
#include "summary/race/graph_transfer.h"

static bool add_original_names(GraphSender *sender, const CodeTable *table) {
    for (uint32_t i = 0; i < table->name_count; i++) {
        uint32_t name = names_add_string(&sender->names, table->names[i]);
        if (name == NAME_NONE ||
            (name == sender->originals.count && !ARRAY_PUSH(sender->originals, table->names[i])))
            return false;
    }
    return true;
}

bool graph_sender_open(GraphSender *sender, const Graph *graph, GraphTerm root,
                       const AppliedTerm *subject) {
    *sender = (GraphSender){graph, .root = root};
    sender->indices = calloc((size_t)root + 1, sizeof *sender->indices);
    if (!sender->indices || !add_original_names(sender, subject->table))
        return false;
    for (size_t i = 0; i < subject->argument_count; i++)
        if (!add_original_names(sender, &subject->arguments[i]))
            return false;
    sender->indices[root] = 1;
    for (GraphTerm term = root + 1; term-- > 0;) {
        if (!sender->indices[term])
            continue;
        GraphNode node = graph_node(graph, term);
        if (node.kind == GRAPH_ABSTRACTION)
            sender->indices[node.body] = 1;
        else if (node.kind == GRAPH_APPLICATION)
            sender->indices[node.function] = sender->indices[node.argument] = 1;
    }
    return true;
}

size_t graph_sender_next(GraphSender *sender, GraphNode nodes[GRAPH_TRANSFER_NODES]) {
    size_t count = 0;
    for (; sender->next <= sender->root && count < GRAPH_TRANSFER_NODES; sender->next++) {
        if (!sender->indices[sender->next])
            continue;
        GraphNode node = graph_node(sender->graph, sender->next);
        if (node.kind == GRAPH_ABSTRACTION) {
            node.body = sender->indices[node.body];
        } else if (node.kind == GRAPH_APPLICATION) {
            node.function = sender->indices[node.function];
            node.argument = sender->indices[node.argument];
        }
        if (node.name)
            node.name =
                sender->originals.items[names_find(&sender->names, node.name, strlen(node.name))];
        sender->indices[sender->next] = sender->sent++;
        nodes[count++] = node;
    }
    return count;
}

static GraphTerm received_term(const GraphReceiver *receiver, GraphNode node) {
    const GraphTerm *terms = receiver->terms.items;
    if (node.kind == GRAPH_ABSTRACTION)
        return graph_abstraction(receiver->graph, node.name, terms[node.body]);
    if (node.kind == GRAPH_APPLICATION)
        return graph_application(receiver->graph, terms[node.function], terms[node.argument]);
    return node.kind == GRAPH_CONSTANT ? graph_constant(receiver->graph, node.name)
                                       : graph_variable(receiver->graph, node.index);
}

bool graph_receiver_add(GraphReceiver *receiver, const GraphNode *nodes, size_t count) {
    if (!receiver->graph)
        receiver->graph = graph_open(&receiver->budget);
    if (!receiver->graph)
        return false;
    for (size_t i = 0; i < count; i++) {
        GraphTerm term = received_term(receiver, nodes[i]);
        if (term == GRAPH_NONE || !BUDGET_PUSH(&receiver->budget, receiver->terms, term))
            return false;
    }
    return true;
}

void graph_receiver_close(GraphReceiver *receiver) {
    graph_close(receiver->graph);
    ARRAY_FREE(receiver->terms);
}

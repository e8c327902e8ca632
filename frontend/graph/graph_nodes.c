/* The nodes of a graph. Each is stored as a triple: its kind with the bits of its holes, and
 * then two fields that depend on the kind. */
#include "frontend/graph/graph_nodes.h"

#include "base/names.h"

enum { GRAPH_KIND_BITS = 3, GRAPH_KIND_MASK = 7, GRAPH_CACHE_BITS = 6 };

struct Graph {
    Budget *budget;
    Triples nodes;
    Names names;
    struct {
        const char *text;
        uint32_t name;
    } cache[1 << GRAPH_CACHE_BITS]; /* of the names last seen, by their addresses */
};

Graph *graph_open(Budget *budget) {
    Graph *graph = calloc(1, sizeof *graph);
    if (graph)
        graph->budget = budget;
    return graph;
}

void graph_close(Graph *graph) {
    if (!graph)
        return;
    triples_free(&graph->nodes, graph->budget);
    names_free(&graph->names);
    free(graph);
}

Budget *graph_budget(Graph *graph) {
    return graph->budget;
}

/* Returns 0 for NULL or after a failure, and otherwise the number of the name plus 1. */
static uint32_t graph_name(Graph *graph, const char *text) {
    if (!text)
        return 0;
    size_t slot = (size_t)((uintptr_t)text * 0x9E3779B97F4A7C15U >> (64 - GRAPH_CACHE_BITS));
    if (graph->cache[slot].text != text) {
        uint32_t name = names_add_string(&graph->names, text);
        if (name == NAME_NONE)
            return budget_fail(graph->budget, SHORTAGE_SYSTEM);
        graph->cache[slot].text = text;
        graph->cache[slot].name = name + 1;
    }
    return graph->cache[slot].name;
}

GraphNode graph_node(const Graph *graph, GraphTerm term) {
    Triple triple = graph->nodes.entries.items[term];
    GraphNode node = {.kind = (GraphKind)(triple.a & GRAPH_KIND_MASK), .index = triple.b};
    if (node.kind == GRAPH_APPLICATION)
        node.argument = triple.c;
    else if (triple.c != 0)
        node.name = names_text(&graph->names, triple.c - 1);
    return node;
}

uint32_t graph_hole_bit(uint32_t hole) {
    return 1U << (GRAPH_KIND_BITS + hole % (32 - GRAPH_KIND_BITS));
}

uint32_t graph_hole_bits(const Graph *graph, GraphTerm term) {
    return graph->nodes.entries.items[term].a & ~(uint32_t)GRAPH_KIND_MASK;
}

static GraphTerm graph_add(Graph *graph, uint32_t head, uint32_t first, uint32_t second) {
    return triples_add(&graph->nodes, graph->budget, (Triple){head, first, second});
}

GraphTerm graph_variable(Graph *graph, uint32_t index) {
    return graph_add(graph, GRAPH_VARIABLE, index, 0);
}

GraphTerm graph_constant(Graph *graph, const char *name) {
    return graph_add(graph, GRAPH_CONSTANT, 0, graph_name(graph, name));
}

GraphTerm graph_hole(Graph *graph, uint32_t hole) {
    return graph_add(graph, GRAPH_HOLE | graph_hole_bit(hole), hole, 0);
}

static GraphTerm graph_add_abstraction(Graph *graph, uint32_t name, GraphTerm body) {
    if (body == GRAPH_NONE)
        return GRAPH_NONE;
    return graph_add(graph, GRAPH_ABSTRACTION | graph_hole_bits(graph, body), body, name);
}

GraphTerm graph_abstraction(Graph *graph, const char *name, GraphTerm body) {
    return graph_add_abstraction(graph, graph_name(graph, name), body);
}

GraphTerm graph_with_body(Graph *graph, GraphTerm abstraction, GraphTerm body) {
    return graph_add_abstraction(graph, graph->nodes.entries.items[abstraction].c, body);
}

GraphTerm graph_application(Graph *graph, GraphTerm function, GraphTerm argument) {
    if (function == GRAPH_NONE || argument == GRAPH_NONE)
        return GRAPH_NONE;
    uint32_t holes = graph_hole_bits(graph, function) | graph_hole_bits(graph, argument);
    return graph_add(graph, GRAPH_APPLICATION | holes, function, argument);
}

bool graph_subterms(Graph *graph, GraphTerm term, GraphSubterms *subterms) {
    if (term == GRAPH_NONE || !BUDGET_EXTEND(graph->budget, *subterms, (size_t)term + 1))
        return false;
    subterms->items[term] = true;
    for (GraphTerm at = term + 1; at-- > 0;) {
        if (!subterms->items[at])
            continue;
        GraphNode node = graph_node(graph, at);
        if (node.kind == GRAPH_ABSTRACTION || node.kind == GRAPH_APPLICATION)
            subterms->items[node.body] = true;
        if (node.kind == GRAPH_APPLICATION)
            subterms->items[node.argument] = true;
    }
    return true;
}

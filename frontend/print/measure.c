/* Sums over a graph, from the leaves up. A term may be exponentially larger than its graph, so
 * the numbers have any length. Only addition is needed, and decimal limbs print without long
 * division. */
#include "frontend/print/measure.h"

#include "frontend/graph/graph_nodes.h"

typedef struct {
    Budget *budget;
    ARRAY(uint64_t) limbs;
    ARRAY(size_t) starts; /* of each node's limbs, which end where the next node's start */
} Measures;

/* Appends the limbs of a node's total: its own amount plus its children's totals. */
static bool measure_add(Measures *measures, uint64_t own, const GraphTerm *children, size_t count) {
    for (size_t i = 0;; i++) {
        bool more = false;
        for (size_t child = 0; child < count; child++) {
            const size_t *range = &measures->starts.items[children[child]];
            if (range[0] + i < range[1]) {
                own += measures->limbs.items[range[0] + i];
                more = true;
            }
        }
        if (!more && own == 0)
            return true;
        if (!budget_tick(measures->budget) ||
            !BUDGET_PUSH(measures->budget, measures->limbs, own % LIMB_BASE))
            return false;
        own /= LIMB_BASE;
    }
}

/* A subterm with a constant has no bits, and so no limbs. */
static bool measure_is_known(const Measures *measures, GraphTerm term) {
    return measures->starts.items[term + 1] > measures->starts.items[term];
}

static bool measure_node(Measures *measures, Format format, GraphNode node) {
    GraphTerm children[] = {node.body, node.argument};
    size_t count = node.kind == GRAPH_APPLICATION ? 2 : node.kind == GRAPH_ABSTRACTION;
    if (format == FORMAT_SIZE)
        return measure_add(measures, 1, children, count);
    for (size_t child = 0; child < count; child++)
        if (!measure_is_known(measures, children[child]))
            return true;
    return node.kind == GRAPH_CONSTANT ||
           measure_add(measures, count > 0 ? 2 : (uint64_t)node.index + 2, children, count);
}

/* Returns the leftmost constant, which is the one that printing from pieces would report. */
static const char *measure_first_constant(const Measures *measures, const Graph *graph,
                                          GraphTerm term) {
    GraphNode node = graph_node(graph, term);
    while (node.kind != GRAPH_CONSTANT)
        node = graph_node(graph, measure_is_known(measures, node.body) ? node.argument : node.body);
    return node.name;
}

bool measure_write(TextSink *sink, Format format, Graph *graph, GraphTerm term) {
    Measures measures = {.budget = graph_budget(graph)};
    GraphSubterms subterms = {0};
    bool good = graph_subterms(graph, term, &subterms) &&
                BUDGET_EXTEND(measures.budget, measures.starts, subterms.count + 1) &&
                measures.starts.items;
    for (GraphTerm at = 0; good && at <= term; at++) {
        good = !subterms.items[at] || measure_node(&measures, format, graph_node(graph, at));
        measures.starts.items[at + 1] = measures.limbs.count;
    }
    if (good && measure_is_known(&measures, term)) {
        size_t start = measures.starts.items[term];
        sink_put_limbs(sink, measures.limbs.items + start, measures.limbs.count - start);
        sink_end_line(sink);
    } else if (good) {
        sink_fail_constant(sink, format, measure_first_constant(&measures, graph, term));
    }
    BUDGET_FREE(measures.budget, subterms);
    BUDGET_FREE(measures.budget, measures.starts);
    BUDGET_FREE(measures.budget, measures.limbs);
    return good;
}

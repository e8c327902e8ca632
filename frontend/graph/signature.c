/* Computes signatures from the leaves up. Sets and patterns are hash-consed, so that equal ones
 * have equal numbers.
 *
 * A free set is a list of runs of consecutive indices. Each cell is a triple: the run's length,
 * the gap after it, and the next cell. So a term under a million binders that uses them all has
 * one cell. An application's pattern consists of its children's, and says for each free variable
 * in turn which of the two has it.
 */
#include "frontend/graph/signature.h"

#include "frontend/graph/graph_nodes.h"

/* A set of indices, with its first cell taken out. Empty if the length is 0. */
typedef struct {
    uint32_t start, length, gap, next;
} IndexSet;

/* The first field of a triple among the patterns. */
enum { PATTERN_LEAF, PATTERN_ABSTRACTION, PATTERN_CHILDREN, PATTERN_SIDES };

enum { SIDE_FUNCTION = 1, SIDE_ARGUMENT = 2 };

typedef struct {
    uint32_t start, length, sides;
} IndexRun;

typedef struct {
    Budget *budget;
    bool wants_patterns;
    Triples cells, patterns;
    ARRAY(IndexRun) runs; /* of the two sets being joined, up to the end of either */
} SignatureTables;

static IndexSet signature_set(const SignatureTables *tables, uint32_t start, uint32_t cell) {
    if (cell >= tables->cells.entries.count)
        return (IndexSet){0};
    Triple triple = tables->cells.entries.items[cell];
    return (IndexSet){start, triple.a, triple.b, triple.c};
}

static uint32_t signature_spread(SignatureTables *tables, IndexSet set) {
    if (set.length == 0)
        return TRIPLE_NONE;
    return triples_add(&tables->cells, tables->budget, (Triple){set.length, set.gap, set.next});
}

/* Returns a set without the first `count` indices of its first run. */
static IndexSet signature_skip(const SignatureTables *tables, IndexSet set, uint32_t count) {
    if (count == set.length)
        return signature_set(tables, set.start + count + set.gap, set.next);
    return (IndexSet){set.start + count, set.length - count, set.gap, set.next};
}

static IndexSet signature_prepend(SignatureTables *tables, IndexRun run, IndexSet set) {
    uint32_t gap = set.length == 0 ? 0 : set.start - (run.start + run.length);
    if (set.length > 0 && gap == 0)
        return (IndexSet){run.start, run.length + set.length, set.gap, set.next};
    return (IndexSet){run.start, run.length, gap, signature_spread(tables, set)};
}

static IndexSet signature_join(SignatureTables *tables, IndexSet function, IndexSet argument) {
    while (function.length > 0 && argument.length > 0) {
        IndexRun run = {function.start < argument.start ? function.start : argument.start, 0, 0};
        bool left = function.start == run.start, right = argument.start == run.start;
        uint32_t left_length = left ? function.length : function.start - run.start;
        uint32_t right_length = right ? argument.length : argument.start - run.start;
        run.length = left_length < right_length ? left_length : right_length;
        run.sides = (left ? SIDE_FUNCTION : 0U) | (right ? SIDE_ARGUMENT : 0U);
        if (!BUDGET_PUSH(tables->budget, tables->runs, run))
            break;
        function = left ? signature_skip(tables, function, run.length) : function;
        argument = right ? signature_skip(tables, argument, run.length) : argument;
    }
    IndexSet set = function.length > 0 ? function : argument;
    for (size_t i = tables->runs.count; i-- > 0;)
        set = signature_prepend(tables, tables->runs.items[i], set);
    return set;
}

static uint32_t signature_pattern(SignatureTables *tables, uint32_t kind, uint32_t b, uint32_t c) {
    if (!tables->wants_patterns)
        return 0;
    return triples_add(&tables->patterns, tables->budget, (Triple){kind, b, c});
}

static Signature signature_of(SignatureTables *tables, IndexSet set, uint32_t free_bound,
                              uint32_t pattern) {
    return (Signature){set.length > 0 ? set.start : UINT32_MAX, free_bound,
                       signature_spread(tables, set), pattern};
}

static Signature signature_application(SignatureTables *tables, Signature function,
                                       Signature argument) {
    tables->runs.count = 0;
    IndexSet set =
        signature_join(tables, signature_set(tables, function.least_free, function.free_set),
                       signature_set(tables, argument.least_free, argument.free_set));
    uint32_t pattern =
        signature_pattern(tables, PATTERN_CHILDREN, function.pattern, argument.pattern);
    /* Gaps are no part of a pattern, so runs on the same sides count as one. */
    const IndexRun *runs = tables->runs.items;
    for (size_t i = 0; i < tables->runs.count;) {
        uint32_t sides = runs[i].sides, length = 0;
        for (; i < tables->runs.count && runs[i].sides == sides; i++)
            length += runs[i].length;
        pattern = signature_pattern(tables, PATTERN_SIDES + sides, length, pattern);
    }
    uint32_t free_bound =
        function.free_bound > argument.free_bound ? function.free_bound : argument.free_bound;
    return signature_of(tables, set, free_bound, pattern);
}

static Signature signature_abstraction(SignatureTables *tables, Signature body) {
    IndexSet set = signature_set(tables, body.least_free, body.free_set);
    bool used = body.least_free == 0;
    if (used)
        set = signature_skip(tables, set, 1);
    set.start -= set.length > 0;
    return signature_of(tables, set, body.free_bound - (body.free_bound > 0),
                        signature_pattern(tables, PATTERN_ABSTRACTION, body.pattern, used));
}

static Signature signature_leaf(SignatureTables *tables, GraphTerm term, GraphNode node) {
    if (node.kind != GRAPH_VARIABLE)
        return signature_of(tables, (IndexSet){0}, 0,
                            signature_pattern(tables, PATTERN_LEAF, GRAPH_CONSTANT, term));
    return signature_of(tables, (IndexSet){node.index, 1, 0, TRIPLE_NONE}, node.index + 1,
                        signature_pattern(tables, PATTERN_LEAF, GRAPH_VARIABLE, 0));
}

bool signature_compute(Graph *graph, GraphTerm term, bool patterns, Signatures *signatures) {
    Budget *budget = graph_budget(graph);
    SignatureTables tables = {.budget = budget, .wants_patterns = patterns};
    GraphSubterms subterms = {0};
    bool good = graph_subterms(graph, term, &subterms) &&
                BUDGET_EXTEND(budget, *signatures, subterms.count);
    Signature *of = signatures->items;
    for (GraphTerm at = 0; good && at <= term; at++) {
        if (!subterms.items[at])
            continue;
        GraphNode node = graph_node(graph, at);
        if (node.kind == GRAPH_APPLICATION)
            of[at] = signature_application(&tables, of[node.function], of[node.argument]);
        else if (node.kind == GRAPH_ABSTRACTION)
            of[at] = signature_abstraction(&tables, of[node.body]);
        else
            of[at] = signature_leaf(&tables, at, node);
        good = budget_tick(budget);
    }
    BUDGET_FREE(budget, subterms);
    BUDGET_FREE(budget, tables.runs);
    triples_free(&tables.cells, budget);
    triples_free(&tables.patterns, budget);
    return good;
}

/* Outlines, from the leaves up.
 *
 * A spread is a list of runs of consecutive indices, each cell a triple: the run's length, the gap
 * after it, and the next cell. So a term under a million binders that uses them all has one cell.
 * An application's pattern has its children's, and says for each free variable in turn which of
 * them has it.
 */
#include "frontend/graph/outline.h"

#include "frontend/graph/nodes.h"
#include "frontend/graph/triples.h"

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
} Outliner;

static IndexSet outline_set(const Outliner *outliner, uint32_t start, uint32_t cell) {
    if (cell >= outliner->cells.entries.count)
        return (IndexSet){0};
    Triple triple = outliner->cells.entries.items[cell];
    return (IndexSet){start, triple.a, triple.b, triple.c};
}

static uint32_t outline_spread(Outliner *outliner, IndexSet set) {
    if (set.length == 0)
        return TRIPLE_NONE;
    return triples_add(&outliner->cells, outliner->budget, (Triple){set.length, set.gap, set.next});
}

/* Without the first few indices of its first run. */
static IndexSet outline_skip(const Outliner *outliner, IndexSet set, uint32_t count) {
    if (count == set.length)
        return outline_set(outliner, set.start + count + set.gap, set.next);
    return (IndexSet){set.start + count, set.length - count, set.gap, set.next};
}

static IndexSet outline_prepend(Outliner *outliner, IndexRun run, IndexSet set) {
    uint32_t gap = set.length == 0 ? 0 : set.start - (run.start + run.length);
    if (set.length > 0 && gap == 0)
        return (IndexSet){run.start, run.length + set.length, set.gap, set.next};
    return (IndexSet){run.start, run.length, gap, outline_spread(outliner, set)};
}

static IndexSet outline_join(Outliner *outliner, IndexSet function, IndexSet argument) {
    while (function.length > 0 && argument.length > 0) {
        IndexRun run = {function.start < argument.start ? function.start : argument.start, 0, 0};
        bool left = function.start == run.start, right = argument.start == run.start;
        uint32_t left_length = left ? function.length : function.start - run.start;
        uint32_t right_length = right ? argument.length : argument.start - run.start;
        run.length = left_length < right_length ? left_length : right_length;
        run.sides = (left ? SIDE_FUNCTION : 0U) | (right ? SIDE_ARGUMENT : 0U);
        if (!BUDGET_PUSH(outliner->budget, outliner->runs, run))
            break;
        function = left ? outline_skip(outliner, function, run.length) : function;
        argument = right ? outline_skip(outliner, argument, run.length) : argument;
    }
    IndexSet set = function.length > 0 ? function : argument;
    for (size_t i = outliner->runs.count; i-- > 0;)
        set = outline_prepend(outliner, outliner->runs.items[i], set);
    return set;
}

static uint32_t outline_pattern(Outliner *outliner, uint32_t kind, uint32_t b, uint32_t c) {
    if (!outliner->wants_patterns)
        return 0;
    return triples_add(&outliner->patterns, outliner->budget, (Triple){kind, b, c});
}

static Outline outline_of(Outliner *outliner, IndexSet set, uint32_t reach, uint32_t pattern) {
    return (Outline){set.length > 0 ? set.start : UINT32_MAX, reach, outline_spread(outliner, set),
                     pattern};
}

static Outline outline_application(Outliner *outliner, Outline function, Outline argument) {
    outliner->runs.count = 0;
    IndexSet set = outline_join(outliner, outline_set(outliner, function.youngest, function.spread),
                                outline_set(outliner, argument.youngest, argument.spread));
    uint32_t pattern =
        outline_pattern(outliner, PATTERN_CHILDREN, function.pattern, argument.pattern);
    /* Gaps are no part of a pattern, so runs on the same sides count as one. */
    const IndexRun *runs = outliner->runs.items;
    for (size_t i = 0; i < outliner->runs.count;) {
        uint32_t sides = runs[i].sides, length = 0;
        for (; i < outliner->runs.count && runs[i].sides == sides; i++)
            length += runs[i].length;
        pattern = outline_pattern(outliner, PATTERN_SIDES + sides, length, pattern);
    }
    uint32_t reach = function.reach > argument.reach ? function.reach : argument.reach;
    return outline_of(outliner, set, reach, pattern);
}

static Outline outline_abstraction(Outliner *outliner, Outline body) {
    IndexSet set = outline_set(outliner, body.youngest, body.spread);
    bool used = body.youngest == 0;
    if (used)
        set = outline_skip(outliner, set, 1);
    set.start -= set.length > 0;
    return outline_of(outliner, set, body.reach - (body.reach > 0),
                      outline_pattern(outliner, PATTERN_ABSTRACTION, body.pattern, used));
}

static Outline outline_leaf(Outliner *outliner, GraphTerm term, GraphNode node) {
    if (node.kind != GRAPH_VARIABLE)
        return outline_of(outliner, (IndexSet){0}, 0,
                          outline_pattern(outliner, PATTERN_LEAF, GRAPH_CONSTANT, term));
    return outline_of(outliner, (IndexSet){node.index, 1, 0, TRIPLE_NONE}, node.index + 1,
                      outline_pattern(outliner, PATTERN_LEAF, GRAPH_VARIABLE, 0));
}

bool graph_outline(Graph *graph, GraphTerm term, bool patterns, Outlines *outlines) {
    Budget *budget = graph_allowance(graph);
    Outliner outliner = {.budget = budget, .wants_patterns = patterns};
    GraphSubterms subterms = {0};
    bool good =
        graph_subterms(graph, term, &subterms) && BUDGET_EXTEND(budget, *outlines, subterms.count);
    Outline *of = outlines->items;
    for (GraphTerm at = 0; good && at <= term; at++) {
        if (!subterms.items[at])
            continue;
        GraphNode node = graph_node(graph, at);
        if (node.kind == GRAPH_APPLICATION)
            of[at] = outline_application(&outliner, of[node.function], of[node.argument]);
        else if (node.kind == GRAPH_ABSTRACTION)
            of[at] = outline_abstraction(&outliner, of[node.body]);
        else
            of[at] = outline_leaf(&outliner, at, node);
        good = budget_tick(budget);
    }
    BUDGET_FREE(budget, subterms);
    BUDGET_FREE(budget, outliner.runs);
    triples_free(&outliner.cells, budget);
    triples_free(&outliner.patterns, budget);
    return good;
}

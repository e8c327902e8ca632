/* Two normal forms whose totals differ are different, and two numerals with equal totals are equal.
 * Any other two are built in one graph, where equal terms have equal numbers. */
#include "summary/engine/summary_state.h"

typedef struct {
    SummaryWork work;
    Summary *sides[2];
    ResultRequest questions[2];
    ResultRequest *request;
    Graph *graph; /* once the totals have left the question open */
    Budget graph_budget;
} Comparison;

static void close_side(Comparison *comparison, size_t side) {
    if (comparison->sides[side])
        comparison->sides[side]->work.engine.close(&comparison->sides[side]->work.engine);
}

/* Starts one side, or starts it again. */
static bool open_side(Comparison *comparison, size_t side, AppliedTerm subject,
                      EngineOptions options) {
    close_side(comparison, side);
    options.request = &comparison->questions[side];
    *options.request = (ResultRequest){.goal = GOAL_SIZE};
    comparison->sides[side] = (Summary *)summary_open(&subject, &options);
    return comparison->sides[side] != NULL;
}

static size_t side_memory(const Comparison *comparison, size_t side) {
    return comparison->sides[side] ? comparison->sides[side]->heap.space.pool.budget.used : 0;
}

/* The graph is charged to the side that has added to it. */
static size_t comparison_memory(const Engine *engine) {
    return side_memory((const Comparison *)engine, 0) + side_memory((const Comparison *)engine, 1);
}

static size_t memory_left(const Comparison *comparison) {
    size_t used = comparison_memory(&comparison->work.engine);
    return comparison->work.cap > used ? comparison->work.cap - used : 0;
}

static Outcome conclude_comparison(Comparison *comparison, bool equal) {
    if (!equal) {
        const char *first = comparison->questions[0].number;
        const char *second = comparison->questions[1].number;
        size_t size = strlen(first) + strlen(second) + 2;
        Pool *pool = &comparison->sides[0]->heap.space.pool;
        pool->budget.cap = pool->budget.used + memory_left(comparison);
        char *sizes = arena_alloc(pool->arena, size, 1);
        if (!sizes)
            return OUTCOME_OUT_OF_MEMORY;
        snprintf(sizes, size, "%s %s", first, second);
        comparison->request->number = sizes;
    }
    comparison->request->answered = true;
    return OUTCOME_FINISHED;
}

/* A graph needs totals in which nothing was deferred, so both sides start again. */
static Outcome total_again(Comparison *comparison) {
    for (size_t i = 0; i < 2; i++) {
        if (!open_side(comparison, i, comparison->sides[i]->subject, comparison->sides[i]->options))
            return OUTCOME_OUT_OF_MEMORY;
        comparison->sides[i]->totalling.may_defer = false;
    }
    return OUTCOME_RUNNING;
}

/* Makes a summary that has found its size go on, and build its normal form in the graph. Binders
 * get no names, so that α-equivalent terms are the same node. */
static void share_in(Summary *summary, Graph *graph) {
    summary->sharing.graph = graph;
    summary->sharing.named = false;
    summary->phase = PHASE_SHARE;
    summary->state = OUTCOME_RUNNING;
}

static Outcome compare_totals(Comparison *comparison) {
    Summary *a = comparison->sides[0], *b = comparison->sides[1];
    bool same = a->numeral == b->numeral &&
                number_equal(a->tally->abstractions, b->tally->abstractions) &&
                number_equal(a->tally->applications, b->tally->applications) &&
                number_equal(a->root->totals->indices, b->root->totals->indices);
    if ((a->numeral && b->numeral) || (!same && !comparison->request->eta))
        return conclude_comparison(comparison, same);
    if (a->totalling.may_defer)
        return total_again(comparison);
    comparison->graph = graph_open(&comparison->graph_budget);
    if (!comparison->graph)
        return OUTCOME_OUT_OF_MEMORY;
    share_in(a, comparison->graph);
    share_in(b, comparison->graph);
    return OUTCOME_RUNNING;
}

static Outcome compare_graphs(Comparison *comparison) {
    GraphTerm a = comparison->questions[0].root, b = comparison->questions[1].root;
    if (a != b && comparison->request->eta) {
        comparison->graph_budget.cap = comparison->graph_budget.used + memory_left(comparison);
        a = graph_eta(comparison->graph, a);
        b = graph_eta(comparison->graph, b);
    }
    if (a == GRAPH_NONE || b == GRAPH_NONE)
        return OUTCOME_OUT_OF_MEMORY;
    return conclude_comparison(comparison, a == b);
}

static Outcome comparison_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    Comparison *comparison = (Comparison *)engine;
    *count = 0;
    for (size_t i = 0; i < 2; i++) {
        SummaryWork *side = &comparison->sides[i]->work;
        if (comparison->sides[i]->state == OUTCOME_FINISHED)
            continue;
        side->cap = side_memory(comparison, i) + memory_left(comparison);
        Outcome state = side->engine.advance(&side->engine, pieces, capacity, count);
        comparison->work.vast |= side->vast;
        return state == OUTCOME_FINISHED ? OUTCOME_RUNNING : state;
    }
    return comparison->graph ? compare_graphs(comparison) : compare_totals(comparison);
}

static Counts comparison_counts(const Engine *engine) {
    (void)engine;
    return (Counts){0};
}

static void comparison_close(Engine *engine) {
    Comparison *comparison = (Comparison *)engine;
    close_side(comparison, 0);
    close_side(comparison, 1);
    graph_close(comparison->graph);
    free(comparison);
}

SummaryWork *comparison_open(const AppliedTerm *subjects, const EngineOptions *options) {
    Comparison *comparison = malloc(sizeof *comparison);
    if (!comparison)
        return NULL;
    *comparison = (Comparison){.work.engine = {.advance = comparison_advance,
                                               .counts = comparison_counts,
                                               .memory = comparison_memory,
                                               .close = comparison_close},
                               .work.cap = options->max_memory,
                               .request = options->request,
                               .graph_budget.stopped = subjects[0].stopped};
    if (open_side(comparison, 0, subjects[0], *options) &&
        open_side(comparison, 1, subjects[1], *options))
        return &comparison->work;
    comparison_close(&comparison->work.engine);
    return NULL;
}

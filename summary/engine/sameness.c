/* Totals that differ tell two normal forms apart, and those of a numeral say all about it. Any
 * other two are built in one graph, where equal terms have equal numbers. */
#include "summary/judge.h"

#include "summary/engine/state.h"

struct Judge {
    Summary *sides[2];
    Question questions[2];
    bool eta;
    Graph *graph; /* once the totals have left the question open */
    Pace pace;
    Judgement judgement;
};

/* Starts one side, or starts it again. */
static bool open_side(Judge *judge, size_t side, const Subject *subject, EngineOptions options) {
    options.question = &judge->questions[side];
    *options.question = (Question){.goal = GOAL_SIZE};
    Summary *old = judge->sides[side];
    judge->sides[side] = (Summary *)summary_open(subject, &options);
    if (old)
        old->engine.close(&old->engine);
    return judge->sides[side] != NULL;
}

Judge *judge_open(const Subject subjects[2], bool eta, const EngineOptions *options,
                  double portion) {
    Judge *judge = calloc(1, sizeof *judge);
    if (!judge)
        return NULL;
    judge->eta = eta;
    judge->pace.portion = portion;
    if (open_side(judge, 0, &subjects[0], *options) && open_side(judge, 1, &subjects[1], *options))
        return judge;
    judge_close(judge);
    return NULL;
}

/* A graph needs totals that were taken without sites. */
static Judgement total_again(Judge *judge) {
    for (size_t i = 0; i < 2; i++) {
        if (!open_side(judge, i, &judge->sides[i]->subject, judge->sides[i]->options))
            return JUDGE_GAVE_UP;
        judge->sides[i]->totalling.leaves_sites = false;
    }
    return JUDGE_THINKING;
}

static Judgement judge_totals(Judge *judge) {
    Summary *a = judge->sides[0], *b = judge->sides[1];
    bool same = a->numeral == b->numeral &&
                number_equal(a->tally->abstractions, b->tally->abstractions) &&
                number_equal(a->tally->applications, b->tally->applications) &&
                number_equal(a->root->totals->indices, b->root->totals->indices);
    if (a->numeral && b->numeral)
        return same ? JUDGE_EQUAL : JUDGE_DIFFERENT;
    if (!same && !judge->eta)
        return JUDGE_DIFFERENT;
    if (a->totalling.leaves_sites)
        return total_again(judge);
    judge->graph = graph_open(a->options.max_memory, a->subject.stopped);
    if (!judge->graph)
        return JUDGE_GAVE_UP;
    summary_share_in(a, judge->graph);
    summary_share_in(b, judge->graph);
    return JUDGE_THINKING;
}

static Judgement judge_graphs(const Judge *judge) {
    GraphTerm a = judge->questions[0].root, b = judge->questions[1].root;
    if (a != b && judge->eta) {
        graph_limit(judge->graph,
                    2 * judge->sides[0]->options.max_memory - judge->sides[0]->store.supply.used -
                        judge->sides[1]->store.supply.used + graph_memory(judge->graph));
        a = graph_eta(judge->graph, a);
        b = graph_eta(judge->graph, b);
    }
    if (a == GRAPH_NONE || b == GRAPH_NONE)
        return JUDGE_GAVE_UP;
    return a == b ? JUDGE_EQUAL : JUDGE_DIFFERENT;
}

static Judgement think(Judge *judge) {
    for (size_t i = 0; i < 2; i++)
        if (judge->sides[i]->state != ENGINE_DONE) {
            size_t count = 0;
            EngineState state =
                pace_advance(&judge->pace, &judge->sides[i]->engine, NULL, 1, &count);
            return state == ENGINE_PAUSED || state == ENGINE_DONE ? JUDGE_THINKING : JUDGE_GAVE_UP;
        }
    return judge->graph ? judge_graphs(judge) : judge_totals(judge);
}

static void release(Judge *judge) {
    for (size_t i = 0; i < 2; i++) {
        if (judge->sides[i])
            judge->sides[i]->engine.close(&judge->sides[i]->engine);
        judge->sides[i] = NULL;
    }
    graph_close(judge->graph);
    judge->graph = NULL;
}

static Standing better_standing(const Judge *judge) {
    Standing a = summary_standing(judge->sides[0]), b = summary_standing(judge->sides[1]);
    return a > b ? a : b;
}

Judgement judge_advance(Judge *judge, bool hurry) {
    if (hurry && judge->judgement == JUDGE_THINKING)
        judge->judgement = think(judge);
    while (!hurry && judge->judgement == JUDGE_THINKING &&
           pace_is_due(&judge->pace, better_standing(judge)))
        judge->judgement = pace_is_spent(&judge->pace) ? JUDGE_GAVE_UP : think(judge);
    if (judge->judgement == JUDGE_GAVE_UP)
        release(judge);
    return judge->judgement;
}

const char *judge_size(const Judge *judge, size_t side) {
    return judge->questions[side].number;
}

void judge_close(Judge *judge) {
    if (judge)
        release(judge);
    free(judge);
}

/* Totals that differ tell two normal forms apart, and those of a numeral say all about it. Any
 * other two are built in one graph, where equal terms have equal numbers. */
#include "summary/equality_check.h"

#include "summary/engine/state.h"

struct EqualityCheck {
    Summary *sides[2];
    Question questions[2];
    bool eta;
    Graph *graph; /* once the totals have left the question open */
    Pace pace;
    CheckResult judgement;
};

/* Starts one side, or starts it again. */
static bool open_side(EqualityCheck *check, size_t side, const Subject *subject,
                      EngineOptions options) {
    options.question = &check->questions[side];
    *options.question = (Question){.goal = GOAL_SIZE};
    Summary *old = check->sides[side];
    check->sides[side] = (Summary *)summary_open(subject, &options);
    if (old)
        old->engine.close(&old->engine);
    return check->sides[side] != NULL;
}

EqualityCheck *equality_check_open(const Subject subjects[2], bool eta,
                                   const EngineOptions *options, double portion) {
    EqualityCheck *check = calloc(1, sizeof *check);
    if (!check)
        return NULL;
    check->eta = eta;
    check->pace.portion = portion;
    if (open_side(check, 0, &subjects[0], *options) && open_side(check, 1, &subjects[1], *options))
        return check;
    equality_check_close(check);
    return NULL;
}

/* A graph needs totals that were taken without sites. */
static CheckResult total_again(EqualityCheck *check) {
    for (size_t i = 0; i < 2; i++) {
        if (!open_side(check, i, &check->sides[i]->subject, check->sides[i]->options))
            return CHECK_GAVE_UP;
        check->sides[i]->totalling.leaves_sites = false;
    }
    return CHECK_UNDECIDED;
}

static CheckResult equality_check_totals(EqualityCheck *check) {
    Summary *a = check->sides[0], *b = check->sides[1];
    bool same = a->numeral == b->numeral &&
                number_equal(a->tally->abstractions, b->tally->abstractions) &&
                number_equal(a->tally->applications, b->tally->applications) &&
                number_equal(a->root->totals->indices, b->root->totals->indices);
    if (a->numeral && b->numeral)
        return same ? CHECK_EQUAL : CHECK_DIFFERENT;
    if (!same && !check->eta)
        return CHECK_DIFFERENT;
    if (a->totalling.leaves_sites)
        return total_again(check);
    check->graph = graph_open(a->options.max_memory, a->subject.stopped);
    if (!check->graph)
        return CHECK_GAVE_UP;
    summary_share_in(a, check->graph);
    summary_share_in(b, check->graph);
    return CHECK_UNDECIDED;
}

static CheckResult equality_check_graphs(const EqualityCheck *check) {
    GraphTerm a = check->questions[0].root, b = check->questions[1].root;
    if (a != b && check->eta) {
        graph_limit(check->graph,
                    2 * check->sides[0]->options.max_memory - check->sides[0]->store.supply.used -
                        check->sides[1]->store.supply.used + graph_memory(check->graph));
        a = graph_eta(check->graph, a);
        b = graph_eta(check->graph, b);
    }
    if (a == GRAPH_NONE || b == GRAPH_NONE)
        return CHECK_GAVE_UP;
    return a == b ? CHECK_EQUAL : CHECK_DIFFERENT;
}

static CheckResult think(EqualityCheck *check) {
    for (size_t i = 0; i < 2; i++)
        if (check->sides[i]->state != OUTCOME_FINISHED) {
            size_t count = 0;
            Outcome state = pace_advance(&check->pace, &check->sides[i]->engine, NULL, 1, &count);
            return state == OUTCOME_RUNNING || state == OUTCOME_FINISHED ? CHECK_UNDECIDED
                                                                         : CHECK_GAVE_UP;
        }
    return check->graph ? equality_check_graphs(check) : equality_check_totals(check);
}

static void release(EqualityCheck *check) {
    for (size_t i = 0; i < 2; i++) {
        if (check->sides[i])
            check->sides[i]->engine.close(&check->sides[i]->engine);
        check->sides[i] = NULL;
    }
    graph_close(check->graph);
    check->graph = NULL;
}

static Standing better_standing(const EqualityCheck *check) {
    Standing a = summary_standing(check->sides[0]), b = summary_standing(check->sides[1]);
    return a > b ? a : b;
}

CheckResult equality_check_advance(EqualityCheck *check, bool hurry) {
    if (hurry && check->judgement == CHECK_UNDECIDED)
        check->judgement = think(check);
    while (!hurry && check->judgement == CHECK_UNDECIDED &&
           pace_is_due(&check->pace, better_standing(check)))
        check->judgement = pace_is_spent(&check->pace) ? CHECK_GAVE_UP : think(check);
    if (check->judgement == CHECK_GAVE_UP)
        release(check);
    return check->judgement;
}

const char *equality_check_size(const EqualityCheck *check, size_t side) {
    return check->questions[side].number;
}

void equality_check_close(EqualityCheck *check) {
    if (check)
        release(check);
    free(check);
}

/* Two normal forms whose totals differ are different, and two numerals with equal totals are equal.
 * Any other two are built in one graph, where equal terms have equal numbers. */
#include "summary/equality_check.h"

#include "summary/engine/summary_state.h"

struct EqualityCheck {
    Summary *sides[2];
    ResultRequest questions[2];
    bool eta;
    Graph *graph; /* once the totals have left the question open */
    Budget graph_budget;
    TimeShare share;
    CheckResult verdict;
};

/* Starts one side, or starts it again. */
static bool open_side(EqualityCheck *check, size_t side, const AppliedTerm *subject,
                      EngineOptions options) {
    options.request = &check->questions[side];
    *options.request = (ResultRequest){.goal = GOAL_SIZE};
    Summary *old = check->sides[side];
    check->sides[side] = (Summary *)summary_open(subject, &options);
    if (old)
        old->engine.close(&old->engine);
    return check->sides[side] != NULL;
}

EqualityCheck *equality_check_open(const AppliedTerm subjects[2], bool eta,
                                   const EngineOptions *options, double portion) {
    EqualityCheck *check = malloc(sizeof *check);
    if (!check)
        return NULL;
    *check = (EqualityCheck){
        .eta = eta, .graph_budget.stopped = subjects[0].stopped, .share.portion = portion};
    if (open_side(check, 0, &subjects[0], *options) && open_side(check, 1, &subjects[1], *options))
        return check;
    equality_check_close(check);
    return NULL;
}

/* A graph needs totals in which nothing was deferred, so both sides start again. */
static CheckResult total_again(EqualityCheck *check) {
    for (size_t i = 0; i < 2; i++) {
        if (!open_side(check, i, &check->sides[i]->subject, check->sides[i]->options))
            return CHECK_GAVE_UP;
        check->sides[i]->totalling.may_defer = false;
    }
    return CHECK_UNDECIDED;
}

/* Makes a summary that has found its size go on, and build its normal form in the graph. Binders
 * get no names, so that α-equivalent terms are the same node. */
static void share_in(Summary *summary, Graph *graph) {
    summary->sharing.graph = graph;
    summary->sharing.named = false;
    summary->phase = PHASE_SHARE;
    summary->state = OUTCOME_RUNNING;
}

static CheckResult compare_totals(EqualityCheck *check) {
    Summary *a = check->sides[0], *b = check->sides[1];
    bool same = a->numeral == b->numeral &&
                number_equal(a->tally->abstractions, b->tally->abstractions) &&
                number_equal(a->tally->applications, b->tally->applications) &&
                number_equal(a->root->totals->indices, b->root->totals->indices);
    if (a->numeral && b->numeral)
        return same ? CHECK_EQUAL : CHECK_DIFFERENT;
    if (!same && !check->eta)
        return CHECK_DIFFERENT;
    if (a->totalling.may_defer)
        return total_again(check);
    check->graph = graph_open(&check->graph_budget);
    if (!check->graph)
        return CHECK_GAVE_UP;
    share_in(a, check->graph);
    share_in(b, check->graph);
    return CHECK_UNDECIDED;
}

static CheckResult compare_graphs(EqualityCheck *check) {
    GraphTerm a = check->questions[0].root, b = check->questions[1].root;
    if (a != b && check->eta) {
        size_t left = 0;
        for (size_t i = 0; i < 2; i++)
            left +=
                check->sides[i]->options.max_memory - check->sides[i]->heap.space.pool.budget.used;
        check->graph_budget.cap = check->graph_budget.used + left;
        a = graph_eta(check->graph, a);
        b = graph_eta(check->graph, b);
    }
    if (a == GRAPH_NONE || b == GRAPH_NONE)
        return CHECK_GAVE_UP;
    return a == b ? CHECK_EQUAL : CHECK_DIFFERENT;
}

static CheckResult take_step(EqualityCheck *check) {
    for (size_t i = 0; i < 2; i++)
        if (check->sides[i]->state != OUTCOME_FINISHED) {
            size_t count = 0;
            Outcome state =
                time_share_advance(&check->share, &check->sides[i]->engine, NULL, 1, &count);
            return state == OUTCOME_RUNNING || state == OUTCOME_FINISHED ? CHECK_UNDECIDED
                                                                         : CHECK_GAVE_UP;
        }
    return check->graph ? compare_graphs(check) : compare_totals(check);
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

static SummaryPriority higher_priority(const EqualityCheck *check) {
    SummaryPriority a = summary_priority(check->sides[0]), b = summary_priority(check->sides[1]);
    return a > b ? a : b;
}

CheckResult equality_check_advance(EqualityCheck *check, bool alone) {
    if (alone && check->verdict == CHECK_UNDECIDED)
        check->verdict = take_step(check);
    while (!alone && check->verdict == CHECK_UNDECIDED &&
           time_share_is_due(&check->share, higher_priority(check)))
        check->verdict = time_share_is_used_up(&check->share) ? CHECK_GAVE_UP : take_step(check);
    if (check->verdict == CHECK_GAVE_UP)
        release(check);
    return check->verdict;
}

const char *equality_check_size(const EqualityCheck *check, size_t side) {
    return check->questions[side].number;
}

void equality_check_close(EqualityCheck *check) {
    if (check)
        release(check);
    free(check);
}

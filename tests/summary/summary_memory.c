/* Summaries give up cleanly, whichever allocation fails. */
#include "frontend/read.h"
#include "summary/engine/work.h"
#include "tests/support/failing.h" /* __wrap_malloc, __wrap_calloc, __wrap_realloc */

static Terms terms;
static Goal goal;

static Status summarize(void) {
    ResultRequest request = {.goal = goal};
    EngineOptions options = {.max_memory = SIZE_MAX, .summaries.exact = true, .request = &request};
    Engine *engine =
        (Engine *)summary_open(&(AppliedTerm){terms.tables, terms.tables + 2, 1, NULL}, &options);
    Outcome state = engine ? OUTCOME_RUNNING : OUTCOME_OUT_OF_MEMORY;
    Piece pieces[64];
    for (size_t count = 0; state == OUTCOME_RUNNING;)
        state = engine->advance(engine, pieces, sizeof pieces / sizeof *pieces, &count);
    bool answered = state == OUTCOME_FINISHED && request.answered && engine->counts(engine).digits;
    if (engine)
        engine->close(engine);
    return answered ? STATUS_OK : state == OUTCOME_OUT_OF_MEMORY ? STATUS_LIMIT : STATUS_NO;
}

static Status compare(void) {
    const AppliedTerm subjects[2] = {{.table = terms.tables}, {.table = terms.tables + 1}};
    ResultRequest request = {.eta = true};
    Engine *engine = (Engine *)comparison_open(
        subjects, &(EngineOptions){.max_memory = 1 << 30, .request = &request});
    Outcome state = engine ? OUTCOME_RUNNING : OUTCOME_OUT_OF_MEMORY;
    for (size_t count = 0; state == OUTCOME_RUNNING;)
        state = engine->advance(engine, NULL, 1, &count);
    bool equal = state == OUTCOME_FINISHED && !request.number;
    if (engine)
        engine->close(engine);
    return equal ? STATUS_OK : state == OUTCOME_OUT_OF_MEMORY ? STATUS_LIMIT : STATUS_NO;
}

int main(void) {
    static const char text[] = "\\a f.70 (\\t.f t t) a; \\a f.70 (\\t.f t (\\y.t y)) a; \\x.x";
    if (read_text("<test>", text, sizeof text - 1, &(ReadOptions){0}, &terms) != STATUS_OK)
        return 1;
    goal = GOAL_BITS;
    fail_each(summarize, "totals");
    goal = GOAL_GRAPH;
    fail_each(summarize, "a graph");
    fail_each(compare, "a check");
    terms_free(&terms);
    return tap_done();
}

/* Each side is an engine that runs when the comparison wants more of its pieces. */
#include "cli/equal/side_by_side.h"

#include "base/os/clock.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "cli/engines.h"

/* Once summaries know that there is a difference, the search for its place has these limits. */
enum { SEARCHED_PIECES = 1 << 25, SEARCHED_SECONDS = 2 };

/* Returns true if the pieces need not be compared any further. */
static bool summaries_have_decided(CheckState *summaries, uint64_t pieces) {
    static const double asking_seconds = 0.001; /* asking is a system call */
    double now = clock_seconds();
    if (summaries->result == CHECK_UNDECIDED && now - summaries->asked_at > asking_seconds) {
        summaries->result = equality_check_advance(summaries->check, false);
        summaries->asked_at = now;
    }
    if (summaries->result == CHECK_DIFFERENT)
        return pieces > SEARCHED_PIECES || now - summaries->asked_at > SEARCHED_SECONDS;
    return summaries->result == CHECK_EQUAL;
}

static bool refill(PieceStream *stream) {
    ComparedTerm *side = (ComparedTerm *)stream;
    size_t count = 0;
    while (!count && engine_run_goes_on(&side->run) &&
           !summaries_have_decided(side->summaries, side->found)) {
        count = engine_run_advance(&side->run, side->batch);
        if (side->run.state == OUTCOME_RUNNING)
            loop_check_pause(&side->run.loops, count, side->run.options->max_memory);
    }
    for (size_t i = 0; i < count && side->found + i < SIDE_KEPT_PIECES; i++)
        side->kept[side->found + i] = side->batch[i];
    side->found += count;
    side->cut_short = !count;
    stream->next = side->batch;
    stream->end = side->batch + count;
    return count > 0;
}

static PairVerdict decide(ComparedPair *pair, bool eta) {
    ComparedTerm *sides = pair->sides;
    CheckState *summaries = &pair->summaries;
    Equality result = equality_decide(&sides[0].stream, &sides[1].stream, eta,
                                      pair->options.max_memory, &pair->difference);
    pair->stopped = &sides[sides[1].cut_short];
    if (result == EQUALITY_OUT_OF_MEMORY || pair->stopped->run.state == OUTCOME_OUT_OF_MEMORY)
        while (summaries->result == CHECK_UNDECIDED && !stop_requested())
            summaries->result = equality_check_advance(summaries->check, true);
    progress_hide();

    if (result == EQUALITY_EQUAL || summaries->result == CHECK_EQUAL)
        return PAIR_EQUAL;
    if (result == EQUALITY_DIFFERENT)
        return PAIR_DIFFERENT;
    if (summaries->result == CHECK_DIFFERENT && stop_reason() != STOP_INTERRUPT)
        return PAIR_DIFFERENT_FAR_IN;
    return result == EQUALITY_CUT_SHORT ? PAIR_CUT_SHORT : PAIR_OUT_OF_MEMORY;
}

void side_by_side_compare(ComparedPair *pair, const CodeTable *first, const CodeTable *second,
                          const EqualSettings *settings) {
    *pair = (ComparedPair){.verdict = PAIR_EQUAL};
    if (equality_of_tables(first, second))
        return;
    EngineOptions *options = &pair->options;
    *options = limits_for_engine(&settings->limits);
    options->max_memory /= 3; /* the two engines and the comparison share it */
    options->summaries = settings->summaries;
    pair->verdict = PAIR_OUT_OF_MEMORY;
    ComparedTerm *sides = pair->sides = malloc(2 * sizeof *sides);
    if (!sides)
        return;
    const AppliedTerm applied[2] = {{first, .stopped = stop_requested},
                                    {second, .stopped = stop_requested}};
    if (options->summaries.mode != SUMMARIES_OFF)
        pair->summaries.check = equality_check_open(applied, settings->eta, options);
    pair->summaries.result = pair->summaries.check ? CHECK_UNDECIDED : CHECK_GAVE_UP;
    for (size_t i = 0; i < 2; i++)
        sides[i] = (ComparedTerm){
            .stream.refill = refill,
            .summaries = &pair->summaries,
            .table = applied[i].table,
            .run = {.engine = engines_open(&applied[i], options, 0.5),
                    .options = options,
                    .has_counts = true,
                    .loops = {settings->loop_test, applied[i].table, 1, .asked = true}}};
    if (sides[0].run.engine && sides[1].run.engine)
        pair->verdict = decide(pair, settings->eta);
}

void side_by_side_close(ComparedPair *pair) {
    for (size_t i = 0; pair->sides && i < 2; i++)
        if (pair->sides[i].run.engine)
            pair->sides[i].run.engine->close(pair->sides[i].run.engine);
    equality_check_close(pair->summaries.check);
    free(pair->sides);
}

/* From tallies to the machine's eight counts. In a finished run c1 = m + c6, c2 and c4 are the
 * abstractions of the normal form, c5 and c6 its applications, and c3 its variables. */
#include "summary/engine/summary_counts.h"

enum { TALLIED = 4 };

/* A row for each of m, e, c1 to c6 and their total. That count is the row's weighted sum of m, e,
 * the abstractions, the applications and 1. */
static const uint8_t weights[DIGIT_LINES][TALLIED + 1] = {
    {1, 0, 0, 0, 0}, {0, 1, 0, 0, 0}, {1, 0, 0, 1, 0}, {0, 0, 1, 0, 0}, {0, 0, 0, 1, 1},
    {0, 0, 1, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 0, 1, 0}, {2, 1, 2, 4, 1}};

/* A tally in machine words. Adding to it allocates nothing, so it works after memory has run out.
 */
typedef struct {
    uint64_t words[TALLIED];
    bool overflowed[TALLIED];
} WordTally;

static void add_tally(WordTally *sum, Tally tally) {
    const Number numbers[TALLIED] = {tally.m, tally.e, tally.abstractions, tally.applications};
    for (size_t i = 0; i < TALLIED; i++) {
        uint64_t word = 0;
        sum->overflowed[i] |= !number_to_word(numbers[i], &word);
        sum->overflowed[i] |= __builtin_add_overflow(sum->words[i], word, &sum->words[i]);
    }
}

static bool count_of(const WordTally *sum, size_t kind, uint64_t *count) {
    bool overflowed = false;
    *count = weights[kind][TALLIED];
    for (size_t i = 0; i < TALLIED; i++)
        for (unsigned times = weights[kind][i]; times; times--)
            overflowed |=
                __builtin_add_overflow(*count, sum->words[i], count) || sum->overflowed[i];
    return !overflowed;
}

/* The tally so far. The tasks and sums under way stand for parts of the run that do not overlap, so
 * adding them up never gives more than the whole run. */
static WordTally progress(const Summary *summary, bool finished_only) {
    WordTally sum = {0};
    if (summary->phase == PHASE_UNFOLD)
        add_tally(&sum, summary->unfolding.tally);
    else if (summary->tally)
        add_tally(&sum, *summary->tally);
    if (finished_only || (summary->tally && summary->phase != PHASE_UNFOLD))
        return sum;
    for (size_t i = 0; i < summary->totalling.sums.count; i++)
        add_tally(&sum, summary->totalling.sums.items[i].tally);
    for (size_t i = 0; i < summary->forcing.tasks.count; i++) {
        const ForceTask *task = &summary->forcing.tasks.items[i];
        add_tally(&sum, (Tally){.m = task->m, .e = task->e});
    }
    return sum;
}

Counts summary_counts(const Engine *engine) {
    const Summary *summary = (const Summary *)engine;
    WordTally sum = progress(summary, false);
    Counts counts = {.digits = summary->digit_count == DIGIT_LINES ? summary->digits : NULL};
    uint64_t total = 0;
    for (size_t kind = 0; kind < COUNT_KINDS; kind++)
        if (!count_of(&sum, kind, counts_field(&counts, kind)))
            counts.too_large |= (uint8_t)(1u << kind);
    counts.overflow = !count_of(&sum, COUNT_KINDS, &total);
    return counts;
}

bool summary_counts_exceed_limit(const Summary *summary, bool finished_only) {
    if (!summary->options.limit_steps)
        return false;
    WordTally sum = progress(summary, finished_only);
    uint64_t total = 0;
    return !count_of(&sum, COUNT_KINDS, &total) || total > summary->options.max_steps;
}

bool summary_counts_write_next(Summary *summary) {
    if (summary->digit_count == DIGIT_LINES || !summary->options.summaries.exact ||
        !summary_counts(&summary->work.engine).overflow)
        return false;
    Workspace *space = &summary->heap.space;
    const Tally *tally = summary->tally;
    const Number numbers[TALLIED] = {tally->m, tally->e, tally->abstractions, tally->applications};
    const uint8_t *weight = weights[summary->digit_count];
    Number count = weight[TALLIED];
    for (size_t i = 0; i < TALLIED; i++)
        count = number_add_product(space, count, numbers[i], weight[i]);
    summary->digits[summary->digit_count] = number_text(space, count);
    summary->digit_count++;
    return true;
}

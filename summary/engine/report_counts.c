/* From tallies to the machine's eight counts. In a finished run c1 = m + c6, c2 and c4 are the
 * abstractions of the normal form, c5 and c6 its applications, and c3 its variables. */
#include "summary/engine/state.h"

enum { TALLIED = 4, KINDS = DIGIT_LINES - 1 };

/* How often m, e, the abstractions, the applications and 1 go into each count and their total. */
static const uint8_t weights[DIGIT_LINES][TALLIED + 1] = {
    {1, 0, 0, 0, 0}, {0, 1, 0, 0, 0}, {1, 0, 0, 1, 0}, {0, 0, 1, 0, 0}, {0, 0, 0, 1, 1},
    {0, 0, 1, 0, 0}, {0, 0, 0, 1, 0}, {0, 0, 0, 1, 0}, {2, 1, 2, 4, 1}};

/* A tally in words, which takes no memory to add up. */
typedef struct {
    uint64_t words[TALLIED];
    bool overflowed[TALLIED];
} Rough;

static void add_roughly(Rough *rough, Tally tally) {
    const Number numbers[TALLIED] = {tally.m, tally.e, tally.abstractions, tally.applications};
    for (size_t i = 0; i < TALLIED; i++) {
        uint64_t word = 0;
        rough->overflowed[i] |= !number_to_word(numbers[i], &word);
        rough->overflowed[i] |= __builtin_add_overflow(rough->words[i], word, &rough->words[i]);
    }
}

static bool rough_count(const Rough *rough, size_t kind, uint64_t *count) {
    bool overflowed = false;
    *count = weights[kind][TALLIED];
    for (size_t i = 0; i < TALLIED; i++)
        for (unsigned times = weights[kind][i]; times; times--)
            overflowed |=
                __builtin_add_overflow(*count, rough->words[i], count) || rough->overflowed[i];
    return !overflowed;
}

/* What is under way stands for parts of the run that do not overlap. */
static Rough progress(const Summary *summary, bool hurry) {
    Rough rough = {0};
    if (summary->phase == PHASE_UNFOLD)
        add_roughly(&rough, summary->unfolding.tally);
    else if (summary->tally)
        add_roughly(&rough, *summary->tally);
    if (hurry || (summary->tally && summary->phase != PHASE_UNFOLD))
        return rough;
    for (size_t i = 0; i < summary->totalling.sums.count; i++)
        add_roughly(&rough, summary->totalling.sums.items[i].tally);
    for (size_t i = 0; i < summary->forcing.tasks.count; i++) {
        const Task *task = &summary->forcing.tasks.items[i];
        add_roughly(&rough, (Tally){.m = task->m, .e = task->e});
    }
    return rough;
}

Counts summary_counts(const Engine *engine) {
    const Summary *summary = (const Summary *)engine;
    Rough rough = progress(summary, false);
    Counts counts = {.digits = summary->digit_count == DIGIT_LINES ? summary->digits : NULL};
    uint64_t total = 0;
    uint64_t *const fields[KINDS] = {&counts.m,  &counts.e,  &counts.c1, &counts.c2,
                                     &counts.c3, &counts.c4, &counts.c5, &counts.c6};
    for (size_t kind = 0; kind < KINDS; kind++)
        if (!rough_count(&rough, kind, fields[kind]))
            counts.too_large |= (uint8_t)(1u << kind);
    counts.overflow = !rough_count(&rough, KINDS, &total);
    return counts;
}

bool summary_is_out_of_steps(const Summary *summary, bool hurry) {
    if (!summary->options.limit_steps)
        return false;
    Rough rough = progress(summary, hurry);
    uint64_t total = 0;
    return !rough_count(&rough, KINDS, &total) || total > summary->options.max_steps;
}

bool summary_spell_count(Summary *summary) {
    if (summary->digit_count == DIGIT_LINES || !summary->options.summaries.exact ||
        !summary_counts(&summary->engine).overflow)
        return false;
    Supply *supply = &summary->store.supply;
    const Tally *tally = summary->tally;
    const Number numbers[TALLIED] = {tally->m, tally->e, tally->abstractions, tally->applications};
    const uint8_t *weight = weights[summary->digit_count];
    Number count = weight[TALLIED];
    for (size_t i = 0; i < TALLIED; i++)
        count = number_add_product(supply, count, numbers[i], weight[i]);
    summary->digits[summary->digit_count] = number_text(supply, count);
    summary->digit_count++;
    return true;
}

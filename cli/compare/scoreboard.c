/* The table of compare, and its verdict. */
#include "cli/compare/scoreboard.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    FILE *out;
    const Score *scores;
    size_t count;
    uint64_t size;
    OptionalCount max_steps;
    const Score *standard; /* the first that finished, or NULL */
    const Score *witness;  /* the first whose transitions are on record, or NULL */
    int widths[COUNT_KINDS];
} Board;

static bool same_digest(Digest a, Digest b) {
    return a.hash == b.hash && a.length == b.length;
}

static bool same_counts(Counts a, Counts b) {
    for (size_t kind = 0; kind < COUNT_KINDS; kind++)
        if (strcmp(figure_of_count(a, kind).text, figure_of_count(b, kind).text) != 0)
            return false;
    return true;
}

static bool has_counts(const TrialOutcome *outcome) {
    return outcome->ending != ENDING_NOT_RUN && outcome->ending != ENDING_FAILED;
}

/* Time and memory run out at different places in different engines; steps do not. */
static bool is_repeatable(const TrialOutcome *outcome) {
    return outcome->ending == ENDING_FINISHED || outcome->ending == ENDING_OUT_OF_STEPS;
}

/* One of the paper's two bilinear bounds. Its right side is UINT64_MAX if it is any greater. */
typedef struct {
    const char *left_text, *right_text;
    uint64_t left, right;
} Bound;

static uint64_t saturated_product(uint64_t a, uint64_t b) {
    return b && a > UINT64_MAX / b ? UINT64_MAX : a * b;
}

/* Gives how many there are: none once the counts have overflowed. */
static size_t find_bounds(Counts counts, uint64_t size, Bound bounds[2]) {
    uint64_t total = 0, evaluating = counts.c1 + counts.c2 + counts.c3;
    bounds[0] = (Bound){"c1+c2+c3+m", "(1+e)*|t|", evaluating + counts.m,
                        saturated_product(counts.e + 1, size)};
    bounds[1] = (Bound){"c4+c5+c6", "2*(c1+c2+c3)", counts.c4 + counts.c5 + counts.c6,
                        saturated_product(evaluating, 2)};
    return counts_total(counts, &total) ? 2 : 0;
}

static bool breaks_a_bound(const Board *board, const Score *score) {
    /* Above level 0, an unfinished run has counted its fused transitions only in part. */
    if (score->contender->level != 0 && score->plain->ending != ENDING_FINISHED)
        return false;
    Bound bounds[2];
    for (size_t i = find_bounds(score->plain->counts, board->size, bounds); i-- > 0;)
        if (bounds[i].left > bounds[i].right)
            return true;
    return false;
}

static bool misjudges_steps(const Board *board, const TrialOutcome *outcome) {
    uint64_t needed = 0;
    if (!board->max_steps.given || !board->standard || !is_repeatable(outcome))
        return false;
    bool fits =
        counts_total(board->standard->plain->counts, &needed) && needed <= board->max_steps.value;
    return fits != (outcome->ending == ENDING_FINISHED);
}

/* What is wrong with a score, or NULL. */
static const char *find_fault(const Board *board, const Score *score) {
    const TrialOutcome *plain = score->plain;
    if (plain->ending == ENDING_FAILED || score->traced->ending == ENDING_FAILED)
        return "FAILED";
    if (board->standard && plain->ending == ENDING_FINISHED) {
        if (!same_digest(plain->normal_form, board->standard->plain->normal_form))
            return "DIFFERENT normal form";
        if (!same_counts(plain->counts, board->standard->plain->counts))
            return "DIFFERENT counts";
    }
    if (misjudges_steps(board, plain))
        return "WRONG about --max-steps";
    if (is_repeatable(score->traced)) {
        const TrialOutcome *witnessed = board->witness->traced;
        if (!same_digest(score->traced->transitions, witnessed->transitions))
            return "DIFFERENT order of transitions";
        if (!same_counts(score->traced->counts, witnessed->counts))
            return "DIFFERENT counts";
    }
    return breaks_a_bound(board, score) ? "BREAKS a bound" : NULL;
}

static void show_result(const Board *board, const Score *score) {
    static const char *const endings[] = {[ENDING_NOT_RUN] = "not run",
                                          [ENDING_FINISHED] = "agrees",
                                          [ENDING_OUT_OF_STEPS] = "out of steps",
                                          [ENDING_OUT_OF_TIME] = "out of time",
                                          [ENDING_OUT_OF_MEMORY] = "out of memory"};
    const char *fault = find_fault(board, score);
    fputs(fault                      ? fault
          : score == board->standard ? "the standard"
                                     : endings[score->plain->ending],
          board->out);
    if (!fault && is_repeatable(score->traced) && score != board->witness) {
        fputs(", same order", board->out);
        if (score->traced->ending != ENDING_FINISHED)
            fprintf(board->out, " for %s steps",
                    figure_of_count(score->traced->counts, COUNT_KINDS).text);
    }
    fputc('\n', board->out);
}

static Figure cell(const Score *score, size_t kind) {
    return has_counts(score->plain) ? figure_of_count(score->plain->counts, kind) : (Figure){"-"};
}

static void show_table(Board *board) {
    fputs("engine   ", board->out);
    for (size_t kind = 0; kind < COUNT_KINDS; kind++) {
        size_t width = strlen(count_names[kind]);
        for (size_t i = 0; i < board->count; i++)
            if (strlen(cell(&board->scores[i], kind).text) > width)
                width = strlen(cell(&board->scores[i], kind).text);
        board->widths[kind] = (int)width + 2;
        fprintf(board->out, "%*s", board->widths[kind], count_names[kind]);
    }
    fputs("  seconds  result\n", board->out);
    for (const Score *score = board->scores; score < board->scores + board->count; score++) {
        fprintf(board->out, "%-9s", score->contender->name);
        for (size_t kind = 0; kind < COUNT_KINDS; kind++)
            fprintf(board->out, "%*s", board->widths[kind], cell(score, kind).text);
        if (has_counts(score->plain))
            fprintf(board->out, "%9.3f  ", score->plain->seconds);
        else
            fprintf(board->out, "%9s  ", "-");
        show_result(board, score);
    }
}

static void show_normal_form(const Board *board, const TrialOutcome *outcome) {
    size_t length = strlen(outcome->beginning);
    bool cut = length < outcome->normal_form.length;
    while (cut && length && (unsigned char)outcome->beginning[length - 1] >= 0x80)
        length--; /* so as not to end inside a character */
    fprintf(board->out, "normal form: %.*s%s\n", (int)length, outcome->beginning, cut ? "..." : "");
}

static void show_bounds(const Board *board, Counts counts) {
    Bound bounds[2];
    size_t count = find_bounds(counts, board->size, bounds);
    if (!count)
        fputs("bounds: not checked, as the counts have passed 2^64 - 1\n", board->out);
    for (const Bound *bound = bounds; bound < bounds + count; bound++)
        fprintf(board->out, "bound: %s = %" PRIu64 " %s %s %s %" PRIu64 "\n", bound->left_text,
                bound->left, bound->left <= bound->right ? "<=" : ">", bound->right_text,
                bound->right == UINT64_MAX ? ">=" : "=", bound->right);
}

static Status show_verdict(const Board *board) {
    size_t faults = 0, finished = 0;
    for (size_t i = 0; i < board->count; i++) {
        faults += find_fault(board, &board->scores[i]) != NULL;
        finished += board->scores[i].plain->ending == ENDING_FINISHED;
    }
    if (faults)
        fprintf(board->out, "The engines differ: %zu of %zu went wrong.\n", faults, board->count);
    else if (finished == board->count)
        fprintf(board->out, "All %zu engines agree.\n", finished);
    else if (finished > 1)
        fprintf(board->out, "The %zu engines that finished agree.\n", finished);
    else
        fputs("Too few engines finished to compare them.\n", board->out);
    return faults ? STATUS_NO : finished > 1 ? STATUS_OK : STATUS_LIMIT;
}

Status scoreboard_show(FILE *out, const Score *scores, size_t count, uint64_t size,
                       OptionalCount max_steps) {
    Board board = {
        .out = out, .scores = scores, .count = count, .size = size, .max_steps = max_steps};
    for (size_t i = count; i-- > 0;) {
        if (scores[i].plain->ending == ENDING_FINISHED)
            board.standard = &scores[i];
        if (is_repeatable(scores[i].traced))
            board.witness = &scores[i];
    }
    show_table(&board);
    if (board.standard)
        show_normal_form(&board, board.standard->plain);
    const TrialOutcome *bounded = (board.standard ? board.standard : scores)->plain;
    if (has_counts(bounded))
        show_bounds(&board, bounded->counts);
    return show_verdict(&board);
}

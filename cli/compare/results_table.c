/* The table of compare, and its conclusion. */
#include "cli/compare/results_table.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    FILE *out;
    const ResultsRow *rows;
    size_t count;
    uint64_t size;
    OptionalCount max_steps;
    const ResultsRow *standard;     /* the first that finished, or NULL */
    const ResultsRow *first_traced; /* the first whose transitions are on record, or NULL */
    int widths[COUNT_KINDS];
} ResultsTable;

static bool same_digest(Digest a, Digest b) {
    return a.hash == b.hash && a.length == b.length;
}

static bool same_counts(Counts a, Counts b) {
    for (size_t kind = 0; kind < COUNT_KINDS; kind++)
        if (strcmp(stats_count(a, kind).text, stats_count(b, kind).text) != 0)
            return false;
    return true;
}

static bool has_counts(const TrialResult *result) {
    return result->outcome != OUTCOME_RUNNING && result->outcome != OUTCOME_FAILED &&
           !result->was_killed;
}

/* Time and memory run out at different places in different engines; steps do not. */
static bool is_repeatable(const TrialResult *result) {
    return result->outcome == OUTCOME_FINISHED || result->outcome == OUTCOME_OUT_OF_STEPS;
}

/* One of the paper's two bilinear bounds. Its right side is UINT64_MAX if it is any greater. */
typedef struct {
    const char *left_text, *right_text;
    uint64_t left, right;
} Bound;

static uint64_t saturated_product(uint64_t a, uint64_t b) {
    return b && a > UINT64_MAX / b ? UINT64_MAX : a * b;
}

/* Returns how many bounds can be checked: both, or neither if the counts have overflowed. */
static size_t find_bounds(Counts counts, uint64_t size, Bound bounds[2]) {
    uint64_t total = 0, evaluating = counts.c1 + counts.c2 + counts.c3;
    bounds[0] = (Bound){"c1+c2+c3+m", "(1+e)*|t|", evaluating + counts.m,
                        saturated_product(counts.e + 1, size)};
    bounds[1] = (Bound){"c4+c5+c6", "2*(c1+c2+c3)", counts.c4 + counts.c5 + counts.c6,
                        saturated_product(evaluating, 2)};
    return counts_total(counts, &total) ? 2 : 0;
}

static bool breaks_a_bound(const ResultsTable *table, const ResultsRow *row) {
    /* Above level 0 transitions are counted in groups, so only the final counts are exact. */
    if (row->engine->level != 0 && row->plain->outcome != OUTCOME_FINISHED)
        return false;
    Bound bounds[2];
    for (size_t i = find_bounds(row->plain->counts, table->size, bounds); i-- > 0;)
        if (bounds[i].left > bounds[i].right)
            return true;
    return false;
}

static bool is_wrong_about_steps(const ResultsTable *table, const TrialResult *result) {
    uint64_t needed = 0;
    if (!table->max_steps.given || !table->standard || !is_repeatable(result))
        return false;
    bool fits =
        counts_total(table->standard->plain->counts, &needed) && needed <= table->max_steps.value;
    return fits != (result->outcome == OUTCOME_FINISHED);
}

/* What is wrong with a row, or NULL. */
static const char *find_fault(const ResultsTable *table, const ResultsRow *row) {
    const TrialResult *plain = row->plain;
    if (plain->outcome == OUTCOME_FAILED || row->traced->outcome == OUTCOME_FAILED)
        return "FAILED";
    if (table->standard && plain->outcome == OUTCOME_FINISHED) {
        if (!same_digest(plain->normal_form, table->standard->plain->normal_form))
            return "DIFFERENT normal form";
        if (!same_counts(plain->counts, table->standard->plain->counts))
            return "DIFFERENT counts";
    }
    if (is_wrong_about_steps(table, plain))
        return "WRONG about --max-steps";
    if (is_repeatable(row->traced)) {
        const TrialResult *expected = table->first_traced->traced;
        if (!same_digest(row->traced->transitions, expected->transitions))
            return "DIFFERENT order of transitions";
        if (!same_counts(row->traced->counts, expected->counts))
            return "DIFFERENT counts";
    }
    return breaks_a_bound(table, row) ? "BREAKS a bound" : NULL;
}

static void show_result(const ResultsTable *table, const ResultsRow *row) {
    static const char *const outcome_names[] = {[OUTCOME_RUNNING] = "not run",
                                                [OUTCOME_FINISHED] = "agrees",
                                                [OUTCOME_OUT_OF_STEPS] = "out of steps",
                                                [OUTCOME_OUT_OF_TIME] = "out of time",
                                                [OUTCOME_OUT_OF_MEMORY] = "out of memory"};
    const char *fault = find_fault(table, row);
    fputs(fault                    ? fault
          : row == table->standard ? "the standard"
                                   : outcome_names[row->plain->outcome],
          table->out);
    if (!fault && is_repeatable(row->traced) && row != table->first_traced) {
        fputs(", same order", table->out);
        if (row->traced->outcome != OUTCOME_FINISHED)
            fprintf(table->out, " for %s steps",
                    stats_count(row->traced->counts, COUNT_KINDS).text);
    }
    fputc('\n', table->out);
}

static Figure cell(const ResultsRow *row, size_t kind) {
    return has_counts(row->plain) ? stats_count(row->plain->counts, kind) : (Figure){"-"};
}

static void show_table(ResultsTable *table) {
    fputs("engine   ", table->out);
    for (size_t kind = 0; kind < COUNT_KINDS; kind++) {
        size_t width = strlen(count_names[kind]);
        for (size_t i = 0; i < table->count; i++)
            if (strlen(cell(&table->rows[i], kind).text) > width)
                width = strlen(cell(&table->rows[i], kind).text);
        table->widths[kind] = (int)width + 2;
        fprintf(table->out, "%*s", table->widths[kind], count_names[kind]);
    }
    fputs("  seconds  result\n", table->out);
    for (const ResultsRow *row = table->rows; row < table->rows + table->count; row++) {
        fprintf(table->out, "%-9s", row->engine->name);
        for (size_t kind = 0; kind < COUNT_KINDS; kind++)
            fprintf(table->out, "%*s", table->widths[kind], cell(row, kind).text);
        if (has_counts(row->plain))
            fprintf(table->out, "%9.3f  ", row->plain->seconds);
        else
            fprintf(table->out, "%9s  ", "-");
        show_result(table, row);
    }
}

static void show_normal_form(const ResultsTable *table, const TrialResult *result) {
    size_t length = strlen(result->beginning);
    bool cut = length < result->normal_form.length;
    while (cut && length && (unsigned char)result->beginning[length - 1] >= 0x80)
        length--; /* so as not to end inside a character */
    fprintf(table->out, "normal form: %.*s%s\n", (int)length, result->beginning, cut ? "..." : "");
}

static void show_bounds(const ResultsTable *table, Counts counts) {
    Bound bounds[2];
    size_t count = find_bounds(counts, table->size, bounds);
    if (!count)
        fputs("bounds: not checked, as the counts have passed 2^64 - 1\n", table->out);
    for (const Bound *bound = bounds; bound < bounds + count; bound++)
        fprintf(table->out, "bound: %s = %" PRIu64 " %s %s %s %" PRIu64 "\n", bound->left_text,
                bound->left, bound->left <= bound->right ? "<=" : ">", bound->right_text,
                bound->right == UINT64_MAX ? ">=" : "=", bound->right);
}

static Status show_conclusion(const ResultsTable *table) {
    size_t faults = 0, finished = 0;
    for (size_t i = 0; i < table->count; i++) {
        faults += find_fault(table, &table->rows[i]) != NULL;
        finished += table->rows[i].plain->outcome == OUTCOME_FINISHED;
    }
    if (faults)
        fprintf(table->out, "The engines differ: %zu of %zu went wrong.\n", faults, table->count);
    else if (finished == table->count)
        fprintf(table->out, "All %zu engines agree.\n", finished);
    else if (finished > 1)
        fprintf(table->out, "The %zu engines that finished agree.\n", finished);
    else
        fputs("Too few engines finished to compare them.\n", table->out);
    return faults ? STATUS_NO : finished > 1 ? STATUS_OK : STATUS_LIMIT;
}

Status results_table_show(FILE *out, const ResultsRow *rows, size_t count, uint64_t size,
                          OptionalCount max_steps) {
    ResultsTable table = {
        .out = out, .rows = rows, .count = count, .size = size, .max_steps = max_steps};
    for (size_t i = count; i-- > 0;) {
        if (rows[i].plain->outcome == OUTCOME_FINISHED)
            table.standard = &rows[i];
        if (is_repeatable(rows[i].traced))
            table.first_traced = &rows[i];
    }
    show_table(&table);
    if (table.standard)
        show_normal_form(&table, table.standard->plain);
    const TrialResult *bounded = (table.standard ? table.standard : rows)->plain;
    if (has_counts(bounded))
        show_bounds(&table, bounded->counts);
    return show_conclusion(&table);
}

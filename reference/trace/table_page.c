/* A page is the cells of its rows, one string after another. */
#include "reference/trace/table_page.h"

#include <inttypes.h>
#include <string.h>

enum { PAGE_BYTES = 1 << 20 };

size_t table_page_columns(const TraceRun *run) {
    return LEADING_COLUMNS + run->cell_count;
}

const char *table_page_title(const TraceRun *run, size_t column) {
    static const char *const leading[LEADING_COLUMNS] = {"Step", "Rule"};
    return column < LEADING_COLUMNS ? leading[column] : run->titles[column - LEADING_COLUMNS];
}

bool table_page_add_row(TraceRun *run, size_t most_rows) {
    char step[sizeof "18446744073709551615"];
    snprintf(step, sizeof step, "%" PRIu64, run->step);
    const char *rule = run->rule ? run->rule : " ", *end = run->cells;
    for (size_t index = 0; index < run->cell_count; index++)
        end = notation_next(end);
    if (text_append(run->mam->budget, &run->page, step, strlen(step) + 1) &&
        text_append(run->mam->budget, &run->page, rule, strlen(rule) + 1) &&
        text_append(run->mam->budget, &run->page, run->cells, (size_t)(end - run->cells)))
        run->page_row_count++;
    return run->page_row_count >= most_rows || run->page.count >= PAGE_BYTES;
}

static bool widen(TraceRun *run, size_t column, const char *cell) {
    size_t width = notation_print(cell, NULL);
    if (width <= run->widths[column])
        return false;
    run->widths[column] = width;
    return column + 1 < table_page_columns(run);
}

bool table_page_widen(TraceRun *run) {
    bool grew = false;
    for (size_t column = 0; column < table_page_columns(run); column++)
        grew |= widen(run, column, table_page_title(run, column));
    const char *cell = run->page.items;
    for (size_t row = 0; row < run->page_row_count; row++)
        for (size_t column = 0; column < table_page_columns(run);
             column++, cell = notation_next(cell))
            grew |= widen(run, column, cell);
    return grew;
}

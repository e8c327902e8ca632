/* The pages of the formats that are tables. */
#include "reference/trace/table_pages.h"

#include <inttypes.h>
#include <string.h>

enum { PAGE_BYTES = 1 << 20 };

size_t sheet_columns(const Sheet *sheet) {
    return LEADING_COLUMNS + sheet->cell_count;
}

const char *sheet_title(const Sheet *sheet, size_t column) {
    static const char *const leading[LEADING_COLUMNS] = {"Step", "Rule"};
    return column < LEADING_COLUMNS ? leading[column] : sheet->titles[column - LEADING_COLUMNS];
}

bool sheet_hold(Sheet *sheet, size_t page_rows) {
    char step[sizeof "18446744073709551615"];
    snprintf(step, sizeof step, "%" PRIu64, sheet->step);
    const char *rule = sheet->rule ? sheet->rule : " ", *end = sheet->cells;
    for (size_t index = 0; index < sheet->cell_count; index++)
        end = notation_next(end);
    if (text_append(sheet->mam->budget, &sheet->held, step, strlen(step) + 1) &&
        text_append(sheet->mam->budget, &sheet->held, rule, strlen(rule) + 1) &&
        text_append(sheet->mam->budget, &sheet->held, sheet->cells, (size_t)(end - sheet->cells)))
        sheet->held_rows++;
    return sheet->held_rows >= page_rows || sheet->held.count >= PAGE_BYTES;
}

static bool widen(Sheet *sheet, size_t column, const char *cell) {
    size_t width = notation_print(cell, NULL);
    if (width <= sheet->widths[column])
        return false;
    sheet->widths[column] = width;
    return column + 1 < sheet_columns(sheet);
}

bool sheet_widen(Sheet *sheet) {
    bool grew = false;
    for (size_t column = 0; column < sheet_columns(sheet); column++)
        grew |= widen(sheet, column, sheet_title(sheet, column));
    const char *cell = sheet->held.items;
    for (size_t row = 0; row < sheet->held_rows; row++)
        for (size_t column = 0; column < sheet_columns(sheet); column++, cell = notation_next(cell))
            grew |= widen(sheet, column, cell);
    return grew;
}

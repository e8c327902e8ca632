/* The formats text and kinds.
 *
 * Columns are aligned, yet a trace streams. So rows are held back a page at a time, and the
 * heading is repeated before a page that needs wider columns.
 */
#include "reference/trace/table_pages.h"

#include <string.h>

enum { PAGE_ROWS = 100 };

static void pad(size_t count, const char *filler, FILE *out) {
    while (count-- > 0)
        fputs(filler, out);
}

static void print_cell(const Sheet *sheet, size_t column, const char *cell) {
    if (column == 0)
        pad(sheet->widths[0] - strlen(cell), " ", sheet->out);
    else
        fputs(column < LEADING_COLUMNS ? " " : " │ ", sheet->out);
    size_t width = notation_print(cell, sheet->out);
    if (column == sheet_columns(sheet) - 1)
        fputc('\n', sheet->out);
    else if (column > 0)
        pad(sheet->widths[column] - width, " ", sheet->out);
}

static void print_heading(const Sheet *sheet) {
    size_t columns = sheet_columns(sheet);
    for (size_t column = 0; column < columns; column++)
        print_cell(sheet, column, sheet_title(sheet, column));
    for (size_t column = 0; column < columns; column++) {
        if (column > 0)
            fputs(column < LEADING_COLUMNS ? "─" : "─┼─", sheet->out);
        pad(column + 1 < columns ? sheet->widths[column] : strlen(sheet_title(sheet, column)), "─",
            sheet->out);
    }
    fputc('\n', sheet->out);
}

static void print_page(Sheet *sheet) {
    size_t columns = sheet_columns(sheet), count = sheet->held_rows * columns;
    if (count == 0)
        return;
    if (sheet_widen(sheet))
        print_heading(sheet);
    const char *cell = sheet->held.items;
    for (size_t index = 0; index < count && !ferror(sheet->out); index++) {
        print_cell(sheet, index % columns, cell);
        cell = notation_next(cell);
    }
    fflush(sheet->out);
    sheet->held.count = sheet->held_rows = 0;
}

static void text_begin_run(Sheet *sheet) {
    if (sheet->number > 1)
        fputc('\n', sheet->out);
}

static void text_row(Sheet *sheet) {
    if (sheet_hold(sheet, PAGE_ROWS))
        print_page(sheet);
}

static void text_end_run(Sheet *sheet, const char *cut) {
    (void)cut;
    print_page(sheet);
}

const Style style_text = {
    .cell_limit = SIZE_MAX, .begin_run = text_begin_run, .row = text_row, .end_run = text_end_run};

static void kinds_row(Sheet *sheet) {
    if (sheet->rule) {
        fputs(sheet->rule, sheet->out);
        fputc('\n', sheet->out);
    }
}

const Style style_kinds = {.row = kinds_row};

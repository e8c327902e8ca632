/* The formats text and kinds. Text is written a page at a time, and the heading is repeated before
 * a page that needs wider columns. */
#include "reference/trace/table_page.h"

#include <string.h>

enum { PAGE_ROWS = 100 };

static void pad(size_t count, const char *filler, FILE *out) {
    while (count-- > 0)
        fputs(filler, out);
}

static void print_cell(const TraceRun *run, size_t column, const char *cell) {
    if (column == 0)
        pad(run->widths[0] - strlen(cell), " ", run->out);
    else
        fputs(column < LEADING_COLUMNS ? " " : " │ ", run->out);
    size_t width = notation_print(cell, run->out);
    if (column == table_page_columns(run) - 1)
        fputc('\n', run->out);
    else if (column > 0)
        pad(run->widths[column] - width, " ", run->out);
}

static void print_heading(const TraceRun *run) {
    size_t columns = table_page_columns(run);
    for (size_t column = 0; column < columns; column++)
        print_cell(run, column, table_page_title(run, column));
    for (size_t column = 0; column < columns; column++) {
        if (column > 0)
            fputs(column < LEADING_COLUMNS ? "─" : "─┼─", run->out);
        pad(column + 1 < columns ? run->widths[column] : strlen(table_page_title(run, column)), "─",
            run->out);
    }
    fputc('\n', run->out);
}

static void print_page(TraceRun *run) {
    size_t columns = table_page_columns(run), count = run->page_row_count * columns;
    if (count == 0)
        return;
    if (table_page_widen(run))
        print_heading(run);
    const char *cell = run->page.items;
    for (size_t index = 0; index < count && !ferror(run->out); index++) {
        print_cell(run, index % columns, cell);
        cell = notation_next(cell);
    }
    fflush(run->out);
    run->page.count = run->page_row_count = 0;
}

static void text_begin_run(TraceRun *run) {
    if (run->number > 1)
        fputc('\n', run->out);
}

static void text_row(TraceRun *run) {
    if (table_page_add_row(run, PAGE_ROWS))
        print_page(run);
}

static void text_end_run(TraceRun *run, const char *cut) {
    (void)cut;
    print_page(run);
}

const TraceWriter trace_writer_text = {
    .cell_limit = SIZE_MAX, .begin_run = text_begin_run, .row = text_row, .end_run = text_end_run};

static void kinds_row(TraceRun *run) {
    if (run->rule) {
        fputs(run->rule, run->out);
        fputc('\n', run->out);
    }
}

const TraceWriter trace_writer_kinds = {.row = kinds_row};

/* The formats text and kinds. Text is written a page at a time, and the heading is repeated before
 * a page that needs wider columns. */
#include "reference/trace/table_page.h"

#include "base/unicode.h"

#include <string.h>

enum { PAGE_ROWS = 100 };

static void pad(size_t count, const char *filler, FILE *out) {
    while (count-- > 0)
        fputs(filler, out);
}

/* The most columns that a cell may take, so that a row fits. Only the widest cells are cut. */
static size_t widest_cell(const TraceRun *run) {
    if (run->options->width == 0)
        return SIZE_MAX;
    for (size_t most = run->options->width;; most--) {
        size_t total = run->widths[0] + 1 + run->widths[1];
        for (size_t column = LEADING_COLUMNS; column < table_page_columns(run); column++)
            total += strlen(" | ") + (run->widths[column] < most ? run->widths[column] : most);
        if (total <= run->options->width || most == 1)
            return most;
    }
}

/* Prints as much of a cell as leaves room for an ellipsis, and returns the width of both. */
static size_t print_cut(const char *cell, size_t most, FILE *out) {
    size_t width = 0, size = strlen(cell);
    for (size_t at = 0, next = 0; at < size; at = next) {
        char character[UNICODE_MAX_BYTES + 1] = {0};
        unicode_next(cell, size, &next);
        memcpy(character, cell + at, next - at);
        if (width + notation_print(character, NULL) >= most)
            break;
        width += notation_print(character, out);
    }
    fputs("…", out);
    return width + 1;
}

static size_t column_width(const TraceRun *run, size_t column, size_t most) {
    return column < LEADING_COLUMNS || run->widths[column] < most ? run->widths[column] : most;
}

static void print_cell(const TraceRun *run, size_t column, const char *cell, size_t most) {
    if (column == 0)
        pad(run->widths[0] - strlen(cell), " ", run->out);
    else
        fputs(column < LEADING_COLUMNS ? " " : " │ ", run->out);
    size_t room = column_width(run, column, most);
    size_t width = room < run->widths[column] && notation_print(cell, NULL) > room
                       ? print_cut(cell, room, run->out)
                       : notation_print(cell, run->out);
    if (column == table_page_columns(run) - 1)
        fputc('\n', run->out);
    else if (column > 0)
        pad(room - width, " ", run->out);
}

static void print_heading(const TraceRun *run, size_t most) {
    size_t columns = table_page_columns(run);
    for (size_t column = 0; column < columns; column++)
        print_cell(run, column, table_page_title(run, column), most);
    for (size_t column = 0; column < columns; column++) {
        if (column > 0)
            fputs(column < LEADING_COLUMNS ? "─" : "─┼─", run->out);
        size_t room = column_width(run, column, most),
               title = strlen(table_page_title(run, column));
        pad(column + 1 < columns || room < title ? room : title, "─", run->out);
    }
    fputc('\n', run->out);
}

static void print_page(TraceRun *run) {
    size_t columns = table_page_columns(run), count = run->page_row_count * columns;
    if (count == 0)
        return;
    bool widened = table_page_widen(run);
    size_t most = widest_cell(run);
    if (widened)
        print_heading(run, most);
    const char *cell = run->page.items;
    for (size_t index = 0; index < count && !ferror(run->out); index++) {
        print_cell(run, index % columns, cell, most);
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

/* The format json, and the format html, which is a fixed page with the same rows inside it. */
#include "reference/trace/format.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* The files page.* and stepper.* of this folder, embedded by the build. */
extern const char page_html[], page_js[], stepper_html[], stepper_css[], stepper_js[];

enum { HTML_CELL_BYTES = 3000, HTML_TERM_BYTES = 1 << 20 };

/* Nothing in the string can end a script element. With list, it is split into its items. */
static void print_string(const char *text, bool list, FILE *out) {
    fputc('"', out);
    for (; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (list && byte == *NOTATION_CONS)
            fputs("\",\"", out);
        else if (byte < ' ' || strchr("\"\\<", byte))
            fprintf(out, "\\u%04x", byte);
        else
            fputc(byte, out);
    }
    fputc('"', out);
}

static void print_member(const char *title, const char *cell, FILE *out) {
    fprintf(out, ",\"%c%s\":", tolower((unsigned char)*title), title + 1);
    if (strcmp(title, "Phase") == 0) {
        print_string(strcmp(cell, "▼") == 0 ? "evaluate" : "backtrack", false, out);
    } else if (!strcmp(title, "Frame") || !strcmp(title, "Stack") ||
               !strcmp(title, "Environment")) {
        fputc('[', out);
        if (*cell)
            print_string(cell, true, out);
        fputc(']', out);
    } else {
        print_string(cell, false, out);
    }
}

static void print_optional(const char *key, const char *text, FILE *out) {
    fprintf(out, ",\"%s\":", key);
    if (text)
        print_string(text, false, out);
    else
        fputs("null", out);
}

static void json_row(Sheet *sheet) {
    FILE *out = sheet->out;
    fprintf(out, "{\"run\":%zu,\"step\":%" PRIu64, sheet->number, sheet->step);
    print_optional("transition", sheet->rule, out);
    if (sheet->position == NOWHERE)
        fputs(",\"position\":null", out);
    else
        fprintf(out, ",\"position\":%" PRIu32, sheet->position);
    const char *cell = sheet->cells;
    for (size_t index = 0; index < sheet->cell_count; index++, cell = notation_next(cell))
        print_member(sheet->titles[index], cell, out);
    fputs("}\n", out);
}

const Style style_json = {.cell_limit = SIZE_MAX, .row = json_row};

static void html_begin(const TraceOptions *options, FILE *out) {
    static const char *const views[] = {
        [VIEW_MACHINE] = "machine", [VIEW_LSC] = "lsc", [VIEW_BETA] = "beta"};
    fprintf(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
    fprintf(out, "<style>\n%s</style>\n%s%s", stepper_css, page_html, stepper_html);
    fprintf(out, "<script id=\"trace\" type=\"application/json\">\n{\"view\":\"%s\"",
            views[options->view]);
    print_optional("title", options->title, out);
    print_optional("source", options->source, out);
    fputs(",\"runs\":[", out);
}

/* Each subterm of the initial term is marked, so the page finds position n at the n-th mark. */
static void html_begin_run(Sheet *sheet) {
    const Term *initial = &sheet->mam->initial;
    Pen pen = pen_open(sheet->mam, HTML_TERM_BYTES);
    if (!sheet->mam->budget->shortage)
        notation_term(&pen, initial, (Marks){MARK_ALL, NOWHERE});
    fprintf(sheet->out, "%s{\"size\":%zu", sheet->number > 1 ? "," : "", initial->count);
    print_optional("term", sheet->mam->budget->shortage ? "…" : pen.text.items, sheet->out);
    fputs(",\"rows\":[\n", sheet->out);
    pen_close(&pen);
}

static void html_row(Sheet *sheet) {
    if (sheet->step > 0)
        fputc(',', sheet->out);
    json_row(sheet);
}

static void html_end_run(Sheet *sheet, const char *cut) {
    fputc(']', sheet->out);
    print_optional("cut", cut, sheet->out);
    fputc('}', sheet->out);
}

static void html_end(FILE *out) {
    fprintf(out, "]}\n</script>\n<script>\n%s%s</script>\n</html>\n", stepper_js, page_js);
}

const Style style_html = {.default_steps = TRACE_HTML_STEPS,
                          .cell_limit = HTML_CELL_BYTES,
                          .marks = true,
                          .begin = html_begin,
                          .begin_run = html_begin_run,
                          .row = html_row,
                          .end_run = html_end_run,
                          .end = html_end};

const Style style_stepper = {.cell_limit = HTML_CELL_BYTES,
                             .marks = true,
                             .begin_run = html_begin_run,
                             .row = html_row,
                             .end_run = html_end_run};

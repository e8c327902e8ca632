/* The format json, and the format html, which is a fixed page with the same rows inside it. */
#include "reference/trace/trace_writer.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

/* The files page.* and stepper.* of this folder, embedded by the build. */
extern const char page_html[], page_js[], stepper_html[], stepper_css[], stepper_js[];

enum { HTML_CELL_BYTES = 3000, HTML_TERM_BYTES = 1 << 20 };

/* Prints a JSON string, with < escaped so that it cannot end a script element. If `list` is set,
 * each item of the cell becomes a string of its own. */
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

static void json_row(TraceRun *run) {
    FILE *out = run->out;
    fprintf(out, "{\"run\":%zu,\"step\":%" PRIu64, run->number, run->step);
    print_optional("transition", run->rule, out);
    if (run->position == NOWHERE)
        fputs(",\"position\":null", out);
    else
        fprintf(out, ",\"position\":%" PRIu32, run->position);
    const char *cell = run->cells;
    for (size_t index = 0; index < run->cell_count; index++, cell = notation_next(cell))
        print_member(run->titles[index], cell, out);
    fputs("}\n", out);
}

const TraceWriter trace_writer_json = {.cell_limit = SIZE_MAX, .row = json_row};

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
static void html_begin_run(TraceRun *run) {
    const Term *initial = &run->mam->initial;
    Notation notation = notation_open(run->mam, HTML_TERM_BYTES);
    if (!run->mam->budget->shortage)
        notation_term(&notation, initial, (NotationMarks){MARK_ALL, NOWHERE});
    fprintf(run->out, "%s{\"size\":%zu", run->number > 1 ? "," : "", initial->count);
    print_optional("term", run->mam->budget->shortage ? "…" : notation.text.items, run->out);
    fputs(",\"rows\":[\n", run->out);
    notation_close(&notation);
}

static void html_row(TraceRun *run) {
    if (run->step > 0)
        fputc(',', run->out);
    json_row(run);
}

static void html_end_run(TraceRun *run, const char *cut) {
    fputc(']', run->out);
    print_optional("cut", cut, run->out);
    fputc('}', run->out);
}

static void html_end(FILE *out) {
    fprintf(out, "]}\n</script>\n<script>\n%s%s</script>\n</html>\n", stepper_js, page_js);
}

const TraceWriter trace_writer_html = {.default_steps = TRACE_HTML_STEPS,
                                       .cell_limit = HTML_CELL_BYTES,
                                       .marks = true,
                                       .begin = html_begin,
                                       .begin_run = html_begin_run,
                                       .row = html_row,
                                       .end_run = html_end_run,
                                       .end = html_end};

const TraceWriter trace_writer_stepper = {.cell_limit = HTML_CELL_BYTES,
                                          .marks = true,
                                          .begin_run = html_begin_run,
                                          .row = html_row,
                                          .end_run = html_end_run};

/* The format latex: a document for pdflatex, whose tables need only amssymb, array and longtable.
 */
#include "reference/trace/latex_math.h"
#include "reference/trace/table_page.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A row cannot be split between pages, so cells are cut well before they could fill one. */
enum { CELL_BYTES = 500, PAGE_ROWS = 1000, LINE_CHARACTERS = 110, SMALL_ROWS = 35 };

static void print_rule(const char *rule, FILE *out) {
    if (strcmp(rule, "beta") == 0)
        fputs("$\\rightarrow_\\beta$", out);
    else if (*rule == 'c')
        fprintf(out, "$\\rightarrow_{\\mathtt{c}_%s}$", rule + 1);
    else if (*rule != ' ')
        fprintf(out, "$\\rightarrow_{\\mathtt{%s}}$", rule);
}

static bool is_narrow(const TraceRun *run, size_t column) {
    return column < LEADING_COLUMNS || run->widths[column] <= strlen("Phase");
}

/* A plain tabular is the easiest to paste, but it can neither wrap nor go on to another page. */
static bool is_small(const TraceRun *run) {
    size_t characters = 0;
    for (size_t column = LEADING_COLUMNS; column < table_page_columns(run); column++)
        characters += run->widths[column];
    return characters <= LINE_CHARACTERS && run->page_row_count <= SMALL_ROWS;
}

/* A longtable needs fixed widths, or aligning it would take two passes. The wide columns share the
 * line in proportion to the square roots of their widths. Lengths are in thousandths of the line.
 */
static void print_fixed_columns(const TraceRun *run) {
    enum { NARROW = 45, GAP = 18 };
    double shares = 0, room = 1000;
    for (size_t column = 0; column < table_page_columns(run); column++) {
        shares += is_narrow(run, column) ? 0 : sqrt((double)run->widths[column]);
        room -= is_narrow(run, column) ? NARROW + GAP : GAP;
    }
    for (size_t column = 0; column < table_page_columns(run); column++)
        fprintf(run->out, "%s>{\\ragged%s\\arraybackslash}p{0.%03d\\linewidth}",
                column < LEADING_COLUMNS ? "" : "|", column ? "right" : "left",
                is_narrow(run, column) ? NARROW
                                       : (int)(room * sqrt((double)run->widths[column]) / shares));
}

static void print_heading(const TraceRun *run, bool small) {
    FILE *out = run->out;
    fputs(small ? "\\begin{center}\n\\begin{tabular}{rl" : "\\begin{longtable}{", out);
    for (size_t cell = 0; small && cell < run->cell_count; cell++)
        fputs("|l", out);
    if (!small)
        print_fixed_columns(run);
    for (size_t column = 0; column < table_page_columns(run); column++)
        fprintf(out, "%s%s", column ? " & " : "}\n", table_page_title(run, column));
    fprintf(out, " \\\\\n\\hline\n%s", small ? "" : "\\endhead\n");
}

static void print_table(TraceRun *run) {
    FILE *out = run->out;
    if (run->page_row_count == 0)
        return;
    table_page_widen(run);
    bool small = is_small(run);
    print_heading(run, small);
    const char *cell = run->page.items;
    for (size_t row = 0; row < run->page_row_count; row++) {
        for (size_t column = 0; column < table_page_columns(run); column++) {
            fputs(column ? " & " : "", out);
            if (column == 0)
                fputs(cell, out);
            else
                (column < LEADING_COLUMNS ? print_rule : latex_math_print)(cell, out);
            cell = notation_next(cell);
        }
        fputs(" \\\\\n", out);
    }
    fputs(small ? "\\end{tabular}\n\\end{center}\n" : "\\end{longtable}\n", out);
    run->page.count = run->page_row_count = 0;
}

static void latex_begin(const TraceOptions *options, FILE *out) {
    (void)options;
    fputs("\\documentclass{article}\n"
          "\\usepackage[a4paper,landscape,margin=15mm]{geometry}\n"
          "\\usepackage{amssymb,array,longtable}\n"
          "\\pagestyle{empty}\n"
          "\\renewcommand{\\arraystretch}{1.25}\n"
          "\\begin{document}\n"
          "\\small\n",
          out);
}

static void latex_row(TraceRun *run) {
    if (table_page_add_row(run, PAGE_ROWS))
        print_table(run);
}

static void latex_end_run(TraceRun *run, const char *cut) {
    print_table(run);
    if (!cut)
        return;
    fprintf(run->out, "\\noindent The run is cut after %" PRIu64 " steps: ", run->step);
    for (; *cut; cut++) {
        fputc(*cut, run->out);
        if (*cut == '-' && cut[1] == '-')
            fputs("{}", run->out);
    }
    fputs(".\n", run->out);
}

static void latex_end(FILE *out) {
    fputs("\\end{document}\n", out);
}

const TraceWriter trace_writer_latex = {.default_steps = TRACE_LATEX_STEPS,
                                        .cell_limit = CELL_BYTES,
                                        .begin = latex_begin,
                                        .row = latex_row,
                                        .end_run = latex_end_run,
                                        .end = latex_end};

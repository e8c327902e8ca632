/* The format latex: a document for pdflatex, whose tables need only amssymb, array and longtable.
 */
#include "base/unicode.h"
#include "reference/trace/table_page.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* A row cannot be split between pages, so cells are cut well before they could fill one. */
enum { CELL_BYTES = 500, PAGE_ROWS = 1000, LINE_CHARACTERS = 110, SMALL_ROWS = 35 };

/* Everything in a cell that is not part of a name. */
static const struct {
    const char *text, *latex;
} symbols[] = {{"λ", "\\lambda "},
               {".", ".\\allowbreak "},
               {" : ", ":"},
               {NOTATION_CONS, ":"},
               {", ", ",\\allowbreak "},
               {" ", "\\;\\allowbreak "},
               {"(", "("},
               {")", ")"},
               {"[", "\\allowbreak ["},
               {"]", "]"},
               {"←", "{\\leftarrow}"},
               {"▼", "{\\blacktriangledown}"},
               {"▲", "{\\blacktriangle}"},
               {"…", "\\ldots "}};

/* The letters from α and from Α on. TeX has no name for those that look like Latin ones. */
static const char *const small_greek[] = {
    "\\alpha",  "\\beta", "\\gamma", "\\delta",    "\\varepsilon", "\\zeta", "\\eta",
    "\\theta",  "\\iota", "\\kappa", "\\lambda",   "\\mu",         "\\nu",   "\\xi",
    "o",        "\\pi",   "\\rho",   "\\varsigma", "\\sigma",      "\\tau",  "\\upsilon",
    "\\varphi", "\\chi",  "\\psi",   "\\omega"};
static const char *const capital_greek[] = {
    "A",       "B",        "\\Gamma",   "\\Delta", "E",    "Z",     "H",      "\\Theta", "I",
    "K",       "\\Lambda", "M",         "N",       "\\Xi", "O",     "\\Pi",   "P",       "",
    "\\Sigma", "T",        "\\Upsilon", "\\Phi",   "X",    "\\Psi", "\\Omega"};

/* pdflatex takes accented Latin letters as they are, except for these. */
static const char unavailable[] = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

static const char *symbol_at(const char **text) {
    for (size_t index = 0; index < sizeof symbols / sizeof *symbols; index++) {
        size_t size = strlen(symbols[index].text);
        if (strncmp(*text, symbols[index].text, size) == 0) {
            *text += size;
            return symbols[index].latex;
        }
    }
    return NULL;
}

static void print_letter(const char **text, FILE *out) {
    const char *start = *text;
    size_t size = 0;
    uint32_t letter = unicode_next(start, strlen(start), &size);
    *text += size;
    char bytes[UNICODE_MAX_BYTES + 1] = {0};
    memcpy(bytes, start, size);
    if (letter == '_')
        fputs("\\_", out);
    else if (letter < 0x80)
        fputc((int)letter, out);
    else if (letter >= U'₀' && letter <= U'₉')
        fprintf(out, "{}_{%" PRIu32 "}", letter - U'₀');
    else if (letter >= U'α' && letter <= U'ω')
        fprintf(out, "{%s}", small_greek[letter - U'α']);
    else if (letter >= U'Α' && letter <= U'Ω')
        fprintf(out, "{%s}", capital_greek[letter - U'Α']);
    else if (letter >= U'À' && letter <= U'ž' && !strstr(unavailable, bytes))
        fprintf(out, "\\textit{%s}", bytes);
    else
        fprintf(out, "\\langle\\mathtt{U{+}%04" PRIX32 "}\\rangle ", letter);
}

static void print_math(const char *cell, FILE *out) {
    bool in_name = false;
    fputc('$', out);
    for (cell = *cell ? cell : "ε"; *cell;) {
        const char *symbol = symbol_at(&cell);
        if (in_name == (symbol != NULL)) {
            fputs(in_name ? "}" : "\\mathit{", out);
            in_name = !in_name;
        }
        if (symbol)
            fputs(symbol, out);
        else
            print_letter(&cell, out);
    }
    fputs(in_name ? "}$" : "$", out);
}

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
                (column < LEADING_COLUMNS ? print_rule : print_math)(cell, out);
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

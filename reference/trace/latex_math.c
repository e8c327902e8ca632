/* Names are set in italics, and every other character has a translation in a table. */
#include "reference/trace/latex_math.h"

#include "reference/machine/notation.h"

#include <inttypes.h>

/* Everything in a cell that is not part of a name. */
static const struct {
    const char *text, *latex;
} symbols[] = {{"λ", "\\lambda "},
               {".", ".\\allowbreak "},
               {" : ", ":"},
               {NOTATION_CONS, ":"},
               {NOTATION_REDEX, "\\redex{"},
               {NOTATION_UNMARK, "}"},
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
    else if (letter < 0x80 && strchr("\"#$%&\\^{}~", (int)letter)) /* in a string of a value */
        fprintf(out, "\\texttt{\\symbol{%" PRIu32 "}}", letter);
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

/* An underlined box cannot be broken, so a redex is underlined in parts that end where a line may.
 */
static void print_symbol(const char *symbol, bool in_redex, FILE *out) {
    const char *may_break = in_redex ? strstr(symbol, "\\allowbreak ") : NULL;
    if (may_break)
        fprintf(out, "%.*s}\\allowbreak\\redex{%s", (int)(may_break - symbol), symbol,
                may_break + strlen("\\allowbreak "));
    else
        fputs(symbol, out);
}

/* A line may end after so many closing parentheses in a row. */
static void print_formula(const char *cell, size_t most_closers, FILE *out) {
    bool in_name = false, in_redex = false;
    size_t closers = 0;
    fputc('$', out);
    for (cell = *cell ? cell : "ε"; *cell;) {
        bool is_mark = *cell == *NOTATION_REDEX || *cell == *NOTATION_UNMARK;
        closers = *cell == ')' ? closers + 1 : 0;
        const char *symbol = symbol_at(&cell);
        if (closers > 0 && closers % most_closers == 0)
            symbol = ")\\allowbreak ";
        if (in_name == (symbol != NULL)) {
            fputs(in_name ? "}" : "\\mathit{", out);
            in_name = !in_name;
        }
        if (symbol)
            print_symbol(symbol, in_redex, out);
        else
            print_letter(&cell, out);
        in_redex ^= is_mark;
    }
    fprintf(out, "%s%s$", in_name ? "}" : "", in_redex ? "}" : "");
}

void latex_math_print(const char *cell, FILE *out) {
    print_formula(cell, SIZE_MAX, out);
}

void latex_math_print_deep(const char *cell, FILE *out) {
    enum { MOST_CLOSERS = 16 };
    print_formula(cell, MOST_CLOSERS, out);
}

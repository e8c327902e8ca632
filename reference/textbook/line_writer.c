/* The formats text, json and latex. */
#include "reference/textbook/line_writer.h"

#include "reference/machine/notation.h"
#include "reference/trace/latex_math.h"

#include <inttypes.h>

enum { MOST_RENAMES_SHOWN = 8, LATEX_LINE_BYTES = 2000 };

/* Says what the line has done besides a β-step, after an opener. `print` writes a name. */
static void print_note(const TextbookLine *line, const char *opener,
                       void (*print)(const char *, FILE *)) {
    FILE *out = line->out;
    if (line->unfolded) {
        fprintf(out, "%sunfold ", opener);
        print(line->unfolded, out);
        opener = "; ";
    }
    const char *cell = line->renames;
    for (size_t i = 0; i < line->rename_count && i < MOST_RENAMES_SHOWN; i++) {
        fprintf(out, "%s%s", i ? ", " : opener, i ? "" : "rename ");
        print(cell, out);
        fputs(" to ", out);
        print(cell = notation_next(cell), out);
        cell = notation_next(cell);
    }
    if (line->rename_count > MOST_RENAMES_SHOWN)
        fprintf(out, " and %zu more", line->rename_count - MOST_RENAMES_SHOWN);
}

static void text_name(const char *name, FILE *out) {
    fputs(name, out);
}

static void text_line(const TextbookLine *line) {
    FILE *out = line->out;
    bool underlines = line->options->underlines;
    if (line->rule == RULE_START)
        fputs(line->run > 1 ? "\n  0     " : "  0     ", out);
    else if (line->rule == RULE_BETA)
        fprintf(out, "%3" PRIu64 " →β  ", line->step);
    else
        fputs("     =  ", out);
    bool in_redex = false;
    for (const char *text = line->term;; text++) {
        size_t size = strcspn(text, NOTATION_REDEX NOTATION_UNMARK);
        fwrite(text, 1, size, out);
        text += size;
        if (in_redex)
            fputs(underlines ? "\033[24m" : "⟩", out);
        if (!*text)
            break;
        in_redex = *text == *NOTATION_REDEX;
        if (in_redex)
            fputs(underlines ? "\033[4m" : "⟨", out);
    }
    print_note(line, "  -- ", text_name);
    fputc('\n', out);
}

/* Any other ending is an error, which the caller reports. */
static void text_end_run(const TextbookLine *last, const TextbookEnding *ending,
                         const char *value) {
    if (ending->outcome == OUTCOME_FINISHED)
        fprintf(last->out, "%s%s%s\n", ending->sentence, value ? ": " : "", value ? value : "");
}

/* A term loses its marks, and gets a backslash for each λ, which no name can hold. */
static void json_string(const TextbookLine *line, const char *text, bool is_term) {
    FILE *out = line->out;
    fputc('"', out);
    for (; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (is_term && !line->options->keeps_lambdas && strncmp(text, "λ", strlen("λ")) == 0) {
            fputs("\\\\", out);
            text += strlen("λ") - 1;
        } else if (byte == '"' || byte == '\\') {
            fprintf(out, "\\%c", byte);
        } else if (byte >= ' ') {
            fputc(byte, out);
        } else if (!is_term) {
            fprintf(out, "\\u%04x", byte);
        }
    }
    fputc('"', out);
}

static size_t count_characters(const char *text, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += ((unsigned char)text[i] & 0xC0) != 0x80;
    return count;
}

/* The object is left open, because the last one also tells how the reduction ends. */
static void json_line(const TextbookLine *line) {
    static const char *const rules[] = {
        [RULE_START] = "start", [RULE_BETA] = "beta", [RULE_UNFOLD] = "unfold"};
    FILE *out = line->out;
    fprintf(out, "%s{\"run\":%zu,\"step\":%" PRIu64 ",\"rule\":\"%s\",\"term\":",
            line->rule == RULE_START ? "" : "}\n", line->run, line->step, rules[line->rule]);
    json_string(line, line->term, true);
    const char *mark = strchr(line->term, *NOTATION_REDEX);
    if (mark) {
        size_t start = count_characters(line->term, (size_t)(mark - line->term));
        fprintf(out, ",\"next\":[%zu,%zu]", start,
                start + count_characters(mark + 1, strcspn(mark + 1, NOTATION_UNMARK)));
    }
    if (line->unfolded) {
        fputs(",\"unfolded\":", out);
        json_string(line, line->unfolded, false);
    }
    const char *cell = line->renames;
    for (size_t i = 0; i < 2 * line->rename_count; i++, cell = notation_next(cell)) {
        fputs(i == 0 ? ",\"renamed\":[[" : i % 2 ? "," : "],[", out);
        json_string(line, cell, false);
    }
    fputs(line->rename_count ? "]]" : "", out);
}

static void json_end_run(const TextbookLine *last, const TextbookEnding *ending,
                         const char *value) {
    fputs(",\"end\":", last->out);
    json_string(last, ending->sentence, false);
    if (value) {
        fputs(",\"value\":", last->out);
        json_string(last, value, false);
    }
    fputs("}\n", last->out);
}

static void latex_line(const TextbookLine *line) {
    FILE *out = line->out;
    if (line->rule == RULE_UNFOLD)
        fputs("\\step{}{=}", out);
    else
        fprintf(out, "\\step{%" PRIu64 "}{%s}", line->step,
                line->rule == RULE_BETA ? "\\rightarrow_\\beta" : "{}");
    latex_math_print_deep(line->term, out);
    if (line->unfolded || line->rename_count) {
        print_note(line, " \\note{", latex_math_print);
        fputc('}', out);
    }
    fputc('\n', out);
}

/* The sentence has no name in it, so β is all that needs care. */
static void latex_end_run(const TextbookLine *last, const TextbookEnding *ending,
                          const char *value) {
    FILE *out = last->out;
    fputs("\\par\\medskip\\noindent ", out);
    const char *text = ending->sentence;
    for (const char *beta; (beta = strstr(text, "β")); text = beta + strlen("β"))
        fprintf(out, "%.*s$\\beta$", (int)(beta - text), text);
    fprintf(out, "%s%s", text, value ? ": " : "");
    if (value)
        latex_math_print_deep(value, out);
    fputs(".\\par\\bigskip\n", out);
}

static const char latex_head[] =
    "\\documentclass{article}\n"
    "\\usepackage[a4paper,margin=20mm]{geometry}\n"
    "\\pagestyle{empty}\n"
    "\\newcommand{\\step}[2]{\\par\\smallskip\\noindent\\hangindent=6em\n"
    "  \\makebox[2em][r]{#1}\\makebox[3em]{$#2$}}\n"
    "\\newcommand{\\redex}[1]{\\underline{\\vphantom{(}#1}}\n"
    "\\newcommand{\\note}[1]{\\quad{\\footnotesize(#1)}}\n"
    "\\begin{document}\n"
    "\\raggedright\n";

const TextbookWriter line_writers[] = {
    [TEXTBOOK_TEXT] = {"", "", TEXTBOOK_STEPS, SIZE_MAX, text_line, text_end_run},
    [TEXTBOOK_JSON] = {"", "", TEXTBOOK_STEPS, SIZE_MAX, json_line, json_end_run},
    [TEXTBOOK_LATEX] = {latex_head, "\\end{document}\n", TEXTBOOK_LATEX_STEPS, LATEX_LINE_BYTES,
                        latex_line, latex_end_run}};

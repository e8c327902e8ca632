/* lamc trace: each state of a run, in one of several formats. */
#include "reference/trace.h"
#include "base/os/watch.h"
#include "base/unicode.h"
#include "cli/command.h"
#include "cli/witness.h"
#include "frontend/source_file.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_SHOWN_SOURCE = 1 << 20, SUMMARY_SIZE = 200 };

typedef struct {
    unsigned format, view;
    bool decode;
} Choices;

static const Option trace_options[] = {{"--format", "text|kinds|json|latex|html", OPTION_CHOICE,
                                        offsetof(Choices, format), "what to write (default: text)"},
                                       {"--view", "machine|lsc|beta", OPTION_CHOICE,
                                        offsetof(Choices, view),
                                        "show the machine, linear reduction or beta-reduction"},
                                       {"--decode", NULL, OPTION_FLAG, offsetof(Choices, decode),
                                        "add the term that each state decodes to"},
                                       {0}};

static bool is_text(const Source *source) {
    for (size_t at = 0; at < source->size;) {
        uint32_t character = unicode_next(source->text, source->size, &at);
        if (character == 0 || character == UNICODE_INVALID)
            return false;
    }
    return true;
}

/* A copy that a document can hold, with U+FFFD for each byte that is not UTF-8, or NULL. */
static char *valid_copy(const char *text) {
    size_t size = strlen(text), length = 0;
    char *copy = calloc(size + 1, UNICODE_MAX_BYTES);
    for (size_t at = 0; copy && at < size;) {
        uint32_t character = unicode_next(text, size, &at);
        length += unicode_encode(character == UNICODE_INVALID ? UNICODE_REPLACEMENT : character,
                                 copy + length);
    }
    return copy;
}

/* The input as it was written, for the caller to free. NULL unless it is a short text that can be
 * read a second time. */
static char *source_text(FileOperand file) {
    if (file.is_term)
        return valid_copy(file.text);
    struct stat about;
    Source source;
    if (strcmp(file.text, "-") == 0 || stat(file.text, &about) != 0 || !S_ISREG(about.st_mode) ||
        about.st_size > MAX_SHOWN_SOURCE || source_load(file.text, true, &source) != STATUS_OK)
        return NULL;
    source.quiet = true;
    bool shown = source_decode(&source, source.size) == STATUS_OK && is_text(&source);
    char *text = shown ? strndup(source.text, source.size) : NULL;
    source_free(&source);
    return text;
}

Status command_trace(int argc, char **argv) {
    Choices choices = {0};
    Limits limits = {0};
    ReadOptions input;
    char summary[SUMMARY_SIZE];
    snprintf(summary, sizeof summary,
             "Prints each state of the Strong MAM as it normalizes FILE. Without\n"
             "--max-steps, latex stops after %d steps and html after %d.",
             TRACE_LATEX_STEPS, TRACE_HTML_STEPS);
    Usage usage = {.command = "lamc trace",
                   .summary = summary,
                   .files = 1,
                   .groups = {{"Options", trace_options, &choices},
                              {NULL, limit_options, &limits},
                              command_input_group(&input)}};
    Operands operands;
    Status status;
    if (!options_parse(&usage, argc, argv, &operands, &status))
        return status;
    FileOperand file = operands.files[0];
    TraceOptions options = {.format = choices.format ? choices.format - 1 : TRACE_TEXT,
                            .view = choices.view ? choices.view - 1 : VIEW_MACHINE,
                            .decode = choices.decode};
    if (options.decode && options.view != VIEW_MACHINE)
        return options_refuse(&usage, "--decode needs the states of --view machine");
    if (options.decode && options.format == TRACE_KINDS)
        return options_refuse(&usage, "--format kinds shows no states for --decode to decode");

    watch_deadline(limits.timeout);
    Terms terms;
    status = command_read(file, &input, &terms);
    if (status != STATUS_OK)
        return status;
    char *source = options.format == TRACE_HTML ? source_text(file) : NULL;
    char *title =
        file.is_term || strcmp(file.text, "-") == 0 ? NULL : valid_copy(basename(file.text));
    options.source = source;
    options.title = title;
    options.budget = witness_budget(&limits);
    uint64_t steps = 0;
    watch_defer();
    Outcome outcome = trace_terms(terms.tables, terms.count, &options, stdout, &steps);
    status = witness_report(outcome, &options.budget, steps);
    watch_resume();
    free(title);
    free(source);
    terms_free(&terms);
    return status; /* main reports a failed write */
}

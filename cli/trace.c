/* lamc trace: each state of a run, in one of several formats. */
#include "base/os/files.h"
#include "base/os/stop.h"
#include "base/os/tool/filesystem.h"
#include "base/unicode.h"
#include "cli/command.h"
#include "cli/reference_run.h"
#include "frontend/source_file.h"
#include "reference/tracer.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_SHOWN_SOURCE = 1 << 20, SUMMARY_SIZE = 200 };

typedef struct {
    unsigned format, view;
    bool decode;
} TraceSettings;

static const Option trace_options[] = {
    {"--format", "text|kinds|json|latex|html", OPTION_CHOICE, offsetof(TraceSettings, format),
     "what to write (default: text)"},
    {"--view", "machine|lsc|beta", OPTION_CHOICE, offsetof(TraceSettings, view),
     "show the machine, linear reduction or beta-reduction"},
    {"--decode", NULL, OPTION_FLAG, offsetof(TraceSettings, decode),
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

/* Returns a copy with U+FFFD for each byte that is not UTF-8, or NULL when memory runs out. */
static char *valid_copy(const char *text, size_t size) {
    size_t length = 0;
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
        return valid_copy(file.text, strlen(file.text));
    FileIdentity found;
    Source source;
    if (strcmp(file.text, "-") == 0 || !files_identify(file.text, &found) || !found.regular ||
        found.size > MAX_SHOWN_SOURCE || source_file_load(file.text, true, &source) != STATUS_OK)
        return NULL;
    source.quiet = true;
    bool shown = source_file_decode(&source, source.size) == STATUS_OK && is_text(&source);
    char *text = shown ? valid_copy(source.text, source.size) : NULL;
    source_free(&source);
    return text;
}

Status command_trace(int argc, char **argv) {
    TraceSettings settings = {0};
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
                   .groups = {{"Options", trace_options, &settings},
                              {NULL, limit_options, &limits},
                              command_input_group(&input)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    FileOperand file = operands.files[0];
    TraceOptions options = {.format = settings.format ? settings.format - 1 : TRACE_TEXT,
                            .view = settings.view ? settings.view - 1 : VIEW_MACHINE,
                            .decode = settings.decode};
    if (options.decode && options.view != VIEW_MACHINE)
        return options_refuse(&usage, "--decode needs the states of --view machine");
    if (options.decode && options.format == TRACE_KINDS)
        return options_refuse(&usage, "--format kinds shows no states for --decode to decode");

    stop_set_deadline(limits.timeout);
    Terms terms;
    Status status = command_read(file, &input, &terms);
    if (status != STATUS_OK)
        return status;
    char *source = options.format == TRACE_HTML ? source_text(file) : NULL;
    const char *name = filesystem_last_name(file.text);
    char *title =
        file.is_term || strcmp(file.text, "-") == 0 ? NULL : valid_copy(name, strlen(name));
    options.source = source;
    options.title = title;
    options.limits = reference_run_limits(&limits);
    uint64_t steps = 0;
    stop_defer();
    Outcome outcome = tracer_write_terms(terms.tables, terms.count, &options, stdout, &steps);
    status = reference_run_report(outcome, &options.limits, steps);
    stop_resume();
    free(title);
    free(source);
    terms_free(&terms);
    return status; /* main reports a failed write */
}

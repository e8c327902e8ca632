/* Reads a file, a text or an argument, each with a reader of its own. */
#include "frontend/read.h"

#include "frontend/read/pipeline/pipeline.h"

void read_on_progress(void (*call)(double share)) {
    reader_progress_hook = call;
}

Status read_file(const char *path, const ReadOptions *options, Terms *terms) {
    Reader reader = {.options = *options};
    Status status = pipeline_read_file(&reader, path, terms);
    reader_free(&reader);
    return status;
}

Status read_text(const char *label, const char *text, size_t size, const ReadOptions *options,
                 Terms *terms) {
    Reader reader = {.options = *options};
    Source source = {.label = label, .text = text, .size = size};
    Status status = pipeline_read(&reader, source, pipeline_syntax(options, NULL), terms);
    reader_free(&reader);
    return status;
}

Status read_argument(const char *argument, const ReadOptions *options, Terms *terms) {
    bool in_file = argument[0] == '@';
    const char *label = in_file ? argument + 1 : "<argument>";
    ReadOptions typed = *options;
    if (typed.syntax == SYNTAX_BLC8) /* a command line cannot hold packed bits */
        typed.syntax = SYNTAX_LAM;
    Status status = in_file ? read_file(label, options, terms)
                            : read_text(label, argument, strlen(argument), &typed, terms);
    if (status != STATUS_OK)
        return status;
    diagnostic_unused_rest(terms->rest_size);
    if (terms->count == 1)
        return STATUS_OK;
    size_t count = terms->count;
    terms_free(terms);
    return report_failure(STATUS_TROUBLE, "an argument is one term, but %s holds %zu", label,
                          count);
}

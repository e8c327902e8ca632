/* lamc convert: a file's terms in another notation, without reducing them. */
#include "cli/convert.h"

#include "base/os/terminal.h"
#include "base/report.h"
#include "cli/command.h"
#include "frontend/convert.h"

typedef struct {
    unsigned format; /* 1 more than its ConvertFormat, if it was given */
    bool unicode;
} ConvertSettings;

static const Option convert_options[] = {
    {"--format", CONVERT_CHOICES, OPTION_CHOICE, offsetof(ConvertSettings, format),
     "how to print a term (default: named)"},
    {"--unicode", NULL, OPTION_FLAG, offsetof(ConvertSettings, unicode),
     "print a lambda in place of a backslash"},
    {0}};

/* What follows the term in a packed file is its input, so a second term could not be read back. */
static Status check_packed(const Terms *terms) {
    if (terms->count > 1)
        return report_failure(STATUS_TROUBLE, "--format blc8 holds one term, and there are %zu",
                              terms->count);
    if (terminal_attached(STANDARD_OUTPUT))
        return report_failure(STATUS_TROUBLE, "the output is binary, and would go to a terminal");
    return STATUS_OK;
}

Status command_convert(int argc, char **argv) {
    ConvertSettings settings = {0};
    ReadOptions input;
    Usage usage = {
        .command = "lamc convert",
        .summary = "Prints each term as the machine would get it, without reducing it: with its\n"
                   "numerals and lists written out, and inside the definitions that it needs.",
        .files = 1,
        .groups = {{"Options", convert_options, &settings}, command_input_group(&input)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    ConvertOptions options = {
        settings.format ? (ConvertFormat)(settings.format - 1) : CONVERT_NAMED, settings.unicode};
    Terms terms;
    Status status = command_read(operands.files[0], &input, &terms);
    if (status != STATUS_OK)
        return status;
    if (options.format == CONVERT_BLC8)
        status = check_packed(&terms);
    if (status == STATUS_OK)
        status = convert_write(terms.tables, terms.count, &options, stdout);
    terms_free(&terms);
    return status;
}

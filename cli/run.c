/* lamc run and lamc interp, which differ only in their engine. */
#include "base/os/tool/installation.h"
#include "cli/command.h"
#include "cli/engines.h"
#include "reference/loops.h"

#include <string.h>

static const Option loop_options[] = {{"--loops", NULL, OPTION_FLAG, offsetof(RunOptions, loops),
                                       "stop a term that is proved to have no normal form"},
                                      {0}};

static Status run_stream(const BuiltinEngine *engine, const RunOptions *options,
                         const Operands *operands) {
    FileOperand file = operands->files[0];
    TermStream *stream = NULL;
    Status status =
        file.is_term ? stream_open_text("-e", file.text, strlen(file.text), &options->read, &stream)
                     : stream_open_file(file.text, &options->read, &stream);
    if (status != STATUS_OK)
        return status;
    status = driver_run(&(Program){.level = engine->level, .has_counts = 1}, stream, engine->open,
                        options, operands->arguments, operands->argument_count);
    stream_close(stream);
    return status;
}

static Status get_definitions(void *terms, CodeTable *definitions) {
    *definitions = ((const Terms *)terms)->definitions;
    return STATUS_OK;
}

static Status run_whole(const BuiltinEngine *engine, const RunOptions *options,
                        const Operands *operands) {
    FileOperand file = operands->files[0];
    Terms terms;
    Status status =
        options->io && !file.is_term
            ? read_io_program(file.text, &options->read, options->io == INPUT_BITS, &terms)
            : command_read_program(file, &options->read, &terms);
    if (status != STATUS_OK)
        return status;
    RunOptions settings = *options;
    settings.definitions = (ProgramDefinitions){get_definitions, &terms};
    status =
        engines_drive(engine, &terms, &settings, operands->arguments, operands->argument_count);
    terms_free(&terms);
    return status;
}

static Status normalize(const char *command, const char *summary, const BuiltinEngine *engine,
                        int argc, char **argv) {
    RunOptions options = {.read.library = installation_libraries(), .loop_test = loops_find};
    Usage usage = run_options_usage(command, summary, 1, &options);
    options_add(&usage, loop_options, &options);
    if (engine != &reference_engine)
        options_add(&usage, summary_options, &options.summaries);
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    Status status = run_options_accept(&options);
    if (status != STATUS_OK)
        return status;
    options.read.definitions = options.format == FORMAT_VALUE + 1 || operands.argument_count > 0;
    options.read.takes_input = options.io && operands.argument_count == 0;
    return (options.batch ? run_stream : run_whole)(engine, &options, &operands);
}

Status command_run(int argc, char **argv) {
    return normalize("lamc run",
                     "Prints the normal form of each term, applied to the ARGs, at compiled speed.",
                     &fast_engine, argc, argv);
}

Status command_interp(int argc, char **argv) {
    return normalize("lamc interp",
                     "Prints the normal form of each term, applied to the ARGs, as the reference\n"
                     "interpreter finds it: one transition at a time.",
                     &reference_engine, argc, argv);
}

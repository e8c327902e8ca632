/* lamc run and lamc interp, which differ only in their engine. */
#include "cli/command.h"
#include "cli/engines.h"
#include "codegen/installation.h"
#include "runtime/watch.h"

static Status normalize(const char *command, const char *summary, const BuiltinEngine *engine,
                        int argc, char **argv) {
    RunOptions options = {.read.library = installation_libraries()};
    Usage usage = driver_usage(command, summary, 1, &options);
    Operands operands;
    Status status = STATUS_OK;
    if (!options_parse(&usage, argc, argv, &operands, &status))
        return status;
    watch_deadline(options.limits.timeout);
    Terms terms;
    status = command_read_program(operands.files[0], &options.read, &terms);
    if (status != STATUS_OK)
        return status;
    status = engine_drive(engine, &terms, &options, operands.arguments, operands.argument_count);
    terms_free(&terms);
    return status;
}

Status command_run(int argc, char **argv) {
    return normalize("lamc run",
                     "Prints the normal form of each term, applied to the ARGs, at compiled speed.",
                     &tiered_engine, argc, argv);
}

Status command_interp(int argc, char **argv) {
    return normalize("lamc interp",
                     "Prints the normal form of each term, applied to the ARGs, as the reference\n"
                     "interpreter finds it: one transition at a time.",
                     &reference_engine, argc, argv);
}

/* The main function of a compiled program. */
#include "base/os/process.h"
#include "base/report.h"
#include "driver/driver.h"
#include "jit/jit.h"

static Status run_compiled(const CompiledProgram *compiled, const RunOptions *options,
                           const Operands *operands) {
    Arena *arena = arena_open(NULL);
    Program program = arena ? program_unpack(compiled, arena) : (Program){0};
    Status status = program.tables ? driver_run(&program, NULL, jit_open, options,
                                                operands->arguments, operands->argument_count)
                                   : report_no_memory();
    arena_close(arena);
    return status;
}

int lamc_main(const CompiledProgram *compiled, int argc, char **argv) {
    process_start();
    RunOptions options = {0};
    Usage usage = run_options_usage(
        argc ? argv[0] : "", "Prints the normal form of the compiled term, applied to the ARGs.", 0,
        &options);
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return process_finish(operands.status);
    Status status = run_options_accept(&options);
    if (status == STATUS_OK)
        status = run_compiled(compiled, &options, &operands);
    return process_finish(status);
}

/* The main function of a compiled program. */
#include "base/os/process.h"
#include "base/report.h"
#include "driver/driver.h"
#include "frontend/packed_terms.h"
#include "jit/jit.h"

typedef struct {
    const CompiledProgram *compiled;
    Arena *arena;
} PackedDefinitions;

static Status unpack_definitions(void *context, CodeTable *definitions) {
    const PackedDefinitions *packed = context;
    const CompiledProgram *compiled = packed->compiled;
    if (!compiled->definitions)
        return STATUS_OK;
    UnpackedTerms terms = unpack_terms(compiled->definitions, compiled->defined_names,
                                       (size_t)compiled->defined_names_size, 1, packed->arena);
    if (!terms.tables)
        return report_no_memory();
    *definitions = terms.tables[0];
    return STATUS_OK;
}

static Status run_compiled(const CompiledProgram *compiled, RunOptions settings,
                           const Operands *operands) {
    Arena *arena = arena_open(NULL);
    PackedDefinitions packed = {compiled, arena};
    settings.definitions = (ProgramDefinitions){unpack_definitions, &packed};
    Program program = arena ? program_unpack(compiled, arena) : (Program){0};
    Status status = program.tables ? driver_run(&program, NULL, jit_open, &settings,
                                                operands->arguments, operands->argument_count)
                                   : report_no_memory();
    arena_close(arena);
    return status;
}

int lamc_main(const CompiledProgram *compiled, int argc, char **argv) {
    process_start(argv[0]);
    RunOptions options = {0};
    Usage usage = run_options_usage(
        argc ? argv[0] : "", "Prints the normal form of the compiled term, applied to the ARGs.", 0,
        &options);
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return process_finish(operands.status);
    Status status = run_options_accept(&options);
    if (status == STATUS_OK)
        status = run_compiled(compiled, options, &operands);
    return process_finish(status);
}

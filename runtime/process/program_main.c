/* The main function of a compiled program. */
#include "frontend/arena.h"
#include "frontend/report.h"
#include "runtime/abi.h"
#include "runtime/driver.h"
#include "runtime/watch.h"

#include <errno.h>
#include <string.h>

static const char *const *unpack_names(Arena *arena, const CompiledTerm *term) {
    const char **names = arena_alloc(arena, term->name_count, sizeof *names);
    const char *name = term->names;
    for (size_t i = 0; names && i < term->name_count; i++, name += strlen(name) + 1)
        names[i] = name;
    return names;
}

static const CodeTable *unpack_tables(Arena *arena, const Program *program) {
    CodeTable *tables = arena_alloc(arena, program->term_count, sizeof *tables);
    for (size_t i = 0; tables && i < program->term_count; i++) {
        const CompiledTerm *term = &program->terms[i];
        bool shared = i && term->names == term[-1].names;
        tables[i] = (CodeTable){term->nodes, (uint32_t)term->size,
                                shared ? tables[i - 1].names : unpack_names(arena, term),
                                (uint32_t)term->name_count};
        if (!tables[i].names)
            return NULL;
    }
    return tables;
}

static Status drive_compiled(Program program, const RunOptions *options, const Operands *operands) {
    Arena *arena = arena_open();
    program.tables = arena ? unpack_tables(arena, &program) : NULL;
    Status status = program.tables ? drive(&program, machine_open, options, operands->arguments,
                                           operands->argument_count)
                                   : report_no_memory();
    arena_close(arena);
    return status;
}

int program_main(const Program *program, int argc, char **argv) {
    watch_start();
    RunOptions options = {0};
    Usage usage = driver_usage(program_invocation_name,
                               "Prints the normal form of the compiled term, applied to the ARGs.",
                               0, &options);
    Operands operands;
    Status status = STATUS_OK;
    if (options_parse(&usage, argc, argv, &operands, &status)) {
        watch_deadline(options.limits.timeout);
        status = drive_compiled(*program, &options, &operands);
    }
    return watch_finish(status);
}

/* The main function of a compiled program. */
#include "base/os/watch.h"
#include "base/report.h"
#include "driver/driver.h"
#include "runtime/unpack.h"

#include <errno.h>

static Status drive_compiled(Program program, const RunOptions *options, const Operands *operands) {
    Arena *arena = arena_open();
    Status status =
        arena && program_unpack(&program, arena)
            ? drive(&program, machine_open, options, operands->arguments, operands->argument_count)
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
        status = driver_accept(&options);
        if (status == STATUS_OK)
            status = drive_compiled(*program, &options, &operands);
    }
    return watch_finish(status);
}

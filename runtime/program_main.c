/* The main function of a compiled program. */
#include "runtime/driver.h"
#include "runtime/watch.h"

#include <errno.h>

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
        status =
            drive(program, machine_open, &options, operands.arguments, operands.argument_count);
    }
    return watch_finish(status);
}

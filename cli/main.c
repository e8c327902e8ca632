/* Picks the command. Without one, lamc compiles. */
#include "cli/command.h"
#include "runtime/watch.h"

#include <string.h>

static const struct {
    const char *name;
    Status (*run)(int argc, char **argv);
} commands[] = {
    {"run", command_run},     {"interp", command_interp}, {"compare", command_compare},
    {"trace", command_trace}, {"check", command_check},   {"equal", command_equal},
    {"repl", command_repl},
};

int main(int argc, char **argv) {
    watch_start();
    for (size_t i = 0; argc > 1 && i < sizeof commands / sizeof *commands; i++)
        if (strcmp(argv[1], commands[i].name) == 0)
            return watch_finish(commands[i].run(argc - 1, argv + 1));
    return watch_finish(command_compile(argc, argv));
}

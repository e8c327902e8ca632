/* What main needs to know of the compiler's command line. */
#ifndef LAMC_CLI_COMPILE_H
#define LAMC_CLI_COMPILE_H

#include <stdbool.h>

/* Whether the words after argv[0] are only options of command_compile, and so name no FILE. */
bool compile_has_only_options(int argc, char **argv);

#endif

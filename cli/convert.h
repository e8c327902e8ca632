/* The command `lamc convert`, which is called like those of command.h. */
#ifndef LAMC_CLI_CONVERT_H
#define LAMC_CLI_CONVERT_H

#include "base/status.h"

Status command_convert(int argc, char **argv);

#endif

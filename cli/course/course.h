/* The commands for a course, `lamc steps` and `lamc test`, which are called like those of
 * cli/command.h. */
#ifndef LAMC_CLI_COURSE_COURSE_H
#define LAMC_CLI_COURSE_COURSE_H

#include "driver/limits.h"
#include "reference/textbook.h"

Status command_steps(int argc, char **argv);
Status command_test(int argc, char **argv);

/* Prints the steps of the terms, and reports why they end if a term does not finish. The options
 * need no limits. The caller has set the deadline, and deferred stops. */
Status steps_print(const Terms *terms, TextbookOptions options, const Limits *limits);

#endif

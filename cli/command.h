/* The commands of lamc, and how they get their input.
 *
 * A command parses its words with options_parse, reads with command_read, and returns its status.
 * main flushes standard output and reports a failed write.
 */
#ifndef LAMC_CLI_COMMAND_H
#define LAMC_CLI_COMMAND_H

#include "driver/options.h"
#include "frontend/read.h"

/* argv[0] is the command's name. */
Status command_compile(int argc, char **argv);
Status command_run(int argc, char **argv);
Status command_interp(int argc, char **argv);
Status command_compare(int argc, char **argv);
Status command_trace(int argc, char **argv);
Status command_check(int argc, char **argv);
Status command_equal(int argc, char **argv);
Status command_repl(int argc, char **argv);

/* Sets the options to their defaults, with the installed libraries, and returns the group of input
 * options for a Usage. */
OptionGroup command_input_group(ReadOptions *options);

/* Reads a FILE, or the -e TERM that stands for one. The caller frees the terms. */
Status command_read(FileOperand file, const ReadOptions *options, Terms *terms);

/* The same, for a program that is to be run or compiled, with its definitions. The bytes after a
 * BLC term may be its input, so there is no warning about them. */
Status command_read_program(FileOperand file, const ReadOptions *options, Terms *terms);

#endif

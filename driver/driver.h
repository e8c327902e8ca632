/* Runs a program as its options say, and prints the results. This is the top of driver/, which
 * compiled programs, `lamc run` and `lamc interp` all call. */
#ifndef LAMC_DRIVER_DRIVER_H
#define LAMC_DRIVER_DRIVER_H

#include "driver/normalizer.h"
#include "frontend/stream.h"

/* Prints the normal form of each term applied to the ARGs, up to the first term that fails. Under
 * --batch it prints a record for each term instead, and the terms may come from a stream in place
 * of the program; otherwise the stream is NULL. */
Status driver_run(const Program *program, TermStream *stream, EngineOpener *open_engine,
                  const RunOptions *options, char *const *arguments, size_t argument_count);

#endif

/* Standard input as a lazy list, for --io. */
#ifndef LAMC_RUNTIME_INPUT_H
#define LAMC_RUNTIME_INPUT_H

#include "runtime/machine.h"

/* The static entries are true, false, and a cell of 3 words for each list of 1 to 8 bits. */
enum { INPUT_STATIC_WORDS = 2 + 3 * 510 };

/* Pushes the input as the first argument of a machine that has just been opened, with
 * INPUT_STATIC_WORDS to spare. False when memory runs out. */
bool input_load(Machine *machine);

#endif

/* Standard input as a lazy list, for --io. */
#ifndef LAMC_RUNTIME_INPUT_H
#define LAMC_RUNTIME_INPUT_H

#include "runtime/machine.h"

/* The static entries are true, false, and a cell of 3 words for each list of 1 to 8 bits. */
enum { INPUT_STATIC_WORDS = 2 + 3 * 510, UNREAD_SIZE = 3 };

/* Writes the infos, and INPUT_STATIC_WORDS of static entries from the address on. */
void input_install(Machine *machine, Word address);

/* Turns the entry of the unread rest into the list's end, or into a cell whose tail is a new unread
 * rest at the address `next`. Gives false, and does nothing, if the input must be fed first. */
bool input_read(Machine *machine, Word unread, Word next);

/* The label of a cell. */
LABEL(input_cell);

#endif

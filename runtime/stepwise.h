/* The machine of -O0, which makes the paper's transitions one by one. */
#ifndef LAMC_RUNTIME_STEPWISE_H
#define LAMC_RUNTIME_STEPWISE_H

#include "runtime/machine.h"

/* Writes the infos of its entries. */
void stepwise_install(Word *heap);

/* Gives the entry of a closed term, or 0 when memory runs out. Without a label the term is run from
 * its table, which in any case must outlive the machine. */
Word stepwise_load(Machine *machine, const CodeTable *table, Step *label);

/* Makes transitions until the machine's loop is needed. */
Event stepwise_run(Machine *machine);
void stepwise_close(Machine *machine);

#endif

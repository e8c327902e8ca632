/* The global environment: memoizing entries, and the values that they are given. */
#ifndef LAMC_RUNTIME_ENVIRONMENT_H
#define LAMC_RUNTIME_ENVIRONMENT_H

#include "runtime/machine.h"

/* Writes the infos of memoized entries and of partial and neutral applications. */
void environment_install(Word *heap);

/* Completes the three infos of a thunk, of which the first is at the address, and starts its trial.
 */
void environment_install_thunk(Word *heap, Word address);

/* After a collection: decides for some of the codes on trial whether they go on memoizing. */
void environment_review(Machine *machine);

/* For a neutral self, such as an open variable, with an update frame under its arguments. It packs
 * self and the arguments into an entry, | info | function | arguments |, and memoizes that. */
LABEL(environment_fold);

#endif

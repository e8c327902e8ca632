/* Shared renamings. runtime/abi.h declares lamc_extend and lamc_find, which make and search them.
 */
#ifndef LAMC_RUNTIME_RENAMING_H
#define LAMC_RUNTIME_RENAMING_H

#include "runtime/machine.h"

/* Writes the info of a renaming's node. */
void renaming_install(Word *heap);

#endif

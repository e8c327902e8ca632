/* The machine of -O0, which makes the paper's transitions one by one. It can also load a term that
 * has no image, and then runs it from its table. */
#ifndef LAMC_RUNTIME_STEPWISE_MODE_H
#define LAMC_RUNTIME_STEPWISE_MODE_H

#include "runtime/machine.h"

extern const MachineMode stepwise_mode;

#endif

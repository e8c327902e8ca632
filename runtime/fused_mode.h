/* The machine of -O1 and -O2, whose labels make many transitions at once. */
#ifndef LAMC_RUNTIME_FUSED_MODE_H
#define LAMC_RUNTIME_FUSED_MODE_H

#include "runtime/machine.h"

extern const MachineMode fused_mode;

#endif

/* The code of a body, on one path through a label. */
#ifndef LAMC_LOWER_CALLS_H
#define LAMC_LOWER_CALLS_H

#include "lower/labels/label_state.h"

/* The arguments must be there, pending or on the stack. */
void take_parameters(Path *path, const Activation *activation);

/* Ends the path. */
void lower_call(Path *path, const Activation *activation);

#endif

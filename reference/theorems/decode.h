/* The decoding of a state into the linear substitution calculus. */
#ifndef LAMC_REFERENCE_THEOREMS_DECODE_H
#define LAMC_REFERENCE_THEOREMS_DECODE_H

#include "reference/machine/mam.h"

typedef struct {
    Term term;      /* its owner starts it as TERM_EMPTY, and frees it */
    TermPlace hole; /* where the code stands: the hole of the state's context */
} Decoding;

/* Replaces a decoding by that of a state, whose frame and environment must be compatible.
 * False if there is no memory. */
bool decode_state(Mam *mam, const MamState *state, Decoding *decoding);

#endif

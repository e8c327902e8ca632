/* The decoding ⟦s⟧ of a state: the term of the linear substitution calculus that it stands for. The
 * frame, the environment and the stack become a context around the code. For example, the state
 * f | f | x | [x←λy.y]:▼f | ▼ decodes to λf.(f x)[x←λy.y]. */
#ifndef LAMC_REFERENCE_THEOREMS_DECODE_H
#define LAMC_REFERENCE_THEOREMS_DECODE_H

#include "reference/machine/mam.h"

typedef struct {
    Term term;      /* its owner starts it as TERM_EMPTY, and frees it */
    TermPlace hole; /* where the code stands: the hole of the state's context */
} Decoding;

/* Overwrites *decoding with that of the state, whose frame and environment must be compatible.
 * False if there is no memory. */
bool decode_state(Mam *mam, const MamState *state, Decoding *decoding);

#endif

/* The eight transitions of the Strong MAM: multiplicative, exponential, and six commutative ones.
 * Each is a function with its rule above it, in machine/mam.c and again in machine/interpreter.c.
 */
#ifndef LAMC_REFERENCE_TRANSITION_H
#define LAMC_REFERENCE_TRANSITION_H

typedef enum {
    TRANSITION_M,
    TRANSITION_E,
    TRANSITION_C1,
    TRANSITION_C2,
    TRANSITION_C3,
    TRANSITION_C4,
    TRANSITION_C5,
    TRANSITION_C6
} Transition;

enum { TRANSITION_KINDS = TRANSITION_C6 + 1 };

static inline const char *transition_name(Transition transition) {
    static const char *const names[] = {"m", "e", "c1", "c2", "c3", "c4", "c5", "c6"};
    return names[transition];
}

#endif

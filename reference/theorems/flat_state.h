/* A state laid out as one array of parts, for the tests of invariant.h.
 *
 * The parts are the entries of the environment, the items of the frame, the arguments on the stack
 * and the code, in that order and each list oldest first. The state f | f | x | [x←λy.y]:▼f | ▼ has
 * five: ▼f, [x←λy.y], the frame's f, the argument x and the code f.
 */
#ifndef LAMC_REFERENCE_THEOREMS_FLAT_STATE_H
#define LAMC_REFERENCE_THEOREMS_FLAT_STATE_H

#include "reference/machine/mam.h"

typedef enum {
    PART_SUBSTITUTION = ENTRY_SUBSTITUTION,
    PART_OPEN = ENTRY_OPEN,
    PART_CLOSE = ENTRY_CLOSE,
    PART_FRAME_VARIABLE,
    PART_FRAME_CODE, /* the t of a pair (t,π) */
    PART_ARGUMENT,   /* of the stack, or of the π of a pair */
    PART_CODE
} StatePartKind;

typedef struct {
    StatePartKind kind;
    Variable variable;
    TermPlace start, end; /* the range of its code in `codes`, which may be empty */
} StatePart;

/* What a test has learnt of a variable. The rank of a part is its index plus 1, and 0 is none. */
typedef struct {
    size_t defined;        /* the rank of the entry that E(x) finds */
    size_t opened, closed; /* the ranks of ▼x and ▲x */
    bool seen, abstracted;
} VariableFacts;

/* The arrays are reused from one state to the next, until flat_state_close. */
typedef struct {
    Mam *mam;
    MamPhase phase;
    Term codes; /* the codes of all parts, one after another */
    ARRAY(StatePart) parts;
    size_t frame_start, stack_start;

    /* Scratch space, so that no invariant needs to allocate. */
    ARRAY(VariableFacts) facts; /* for each variable */
    ARRAY(Variable) open;       /* a stack with room for one variable a part */
} FlatState;

FlatState flat_state_open(Mam *mam);
void flat_state_close(FlatState *flat);

/* Replaces the contents by those of a state. False if there is no memory. */
bool flat_state_load(FlatState *flat, const MamState *state);

#endif

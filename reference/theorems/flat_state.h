/* A state as one array. */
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
    TermPlace start, end; /* of its code, if it has one */
} StatePart;

/* The age of a part is its index plus 1, which leaves 0 for none. */
typedef struct {
    size_t defined;        /* the age of the entry that E(x) finds */
    size_t opened, closed; /* the ages of ▼x and ▲x */
    bool seen, abstracted;
} VariableFacts;

/* A state laid out for the tests. Its piles are used again from one state to the next. */
typedef struct {
    Mam *mam;
    MamPhase phase;
    Term codes; /* all of them, in a row */
    ARRAY(StatePart)
    parts; /* the environment, the frame, the stack and the code, each oldest first */
    size_t frame_start, stack_start;

    /* Scratch space, so that no invariant needs to allocate. */
    ARRAY(VariableFacts) facts; /* for each variable */
    ARRAY(Variable) open;       /* a stack with room for one variable a part */
} FlatState;

FlatState flat_state_open(Mam *mam);
void flat_state_close(FlatState *flat);

/* False if there is no memory. */
bool flat_state_load(FlatState *flat, const MamState *state);

#endif

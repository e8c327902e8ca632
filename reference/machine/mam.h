/* The Strong MAM as the paper analyses it: the environment is a list with scope markers, and
 * backtracking builds the normal form. Traces and checks use this form, because they look at whole
 * states. interpreter.c has the same machine as the paper would implement it.
 *
 * Codes and lists never change, and live until mam_close. So a copy of a MamState stays valid.
 */
#ifndef LAMC_REFERENCE_MACHINE_MAM_H
#define LAMC_REFERENCE_MACHINE_MAM_H

#include "base/arena.h"
#include "reference/terms/term.h"
#include "reference/transition.h"

typedef struct MamCode {
    TermKind kind;
    Variable variable;
    Position origin;
    uint32_t size;
    const struct MamCode *left;  /* the body or the function */
    const struct MamCode *right; /* the argument */
    bool in_row;                 /* its nodes follow it in memory, in prefix order */
} MamCode;

/* Each list is NULL when empty, and starts with its newest item. */

typedef struct MamStack {
    const MamCode *code;
    Position origin; /* of the application that pushed it */
    const struct MamStack *next;
} MamStack;

/* A frame item is the pair (code, stack), or the variable if `code` is NULL. */
typedef struct MamFrame {
    const MamCode *code;
    const MamStack *stack;
    Variable variable;
    Position origin; /* of the application or abstraction that backtracking will rebuild */
    const struct MamFrame *next;
} MamFrame;

typedef enum { ENTRY_SUBSTITUTION, ENTRY_OPEN, ENTRY_CLOSE } MamEntryKind; /* [x←t], ▼x, ▲x */

typedef struct MamEnvironment {
    MamEntryKind kind;
    Variable variable;
    const MamCode *code; /* NULL in a marker */
    const struct MamEnvironment *next;
} MamEnvironment;

typedef enum { PHASE_EVALUATE, PHASE_BACKTRACK } MamPhase;

typedef struct {
    const MamFrame *frame;
    const MamCode *code;
    const MamStack *stack;
    const MamEnvironment *environment;
    MamPhase phase;
} MamState;

typedef struct {
    Budget *budget;
    Arena *arena; /* of all codes and lists */
    Variables variables;
    Term initial;
    Term scratch;
    ARRAY(const MamCode *) pending; /* for mam_flatten */
} Mam;

/* A machine with no term, which may be closed or opened. */
#define MAM_EMPTY(owner)                                                                           \
    ((Mam){(owner), .variables.budget = (owner), .initial.budget = (owner),                        \
           .scratch.budget = (owner)})

/* Sets *state to the initial state. False if there is no memory; the machine is to be closed either
 * way. The table and the budget must outlive it. */
bool mam_open(Mam *mam, const CodeTable *table, Budget *budget, MamState *state);
void mam_close(Mam *mam);

/* Makes a transition. False, with the state as it was, if none applies or memory is exhausted. */
bool mam_step(Mam *mam, MamState *state, Transition *transition);

/* Skips the closed scopes ▲x:Ew:▼x at the front of an environment, as the paper's E(x) does. */
const MamEnvironment *mam_skip_closed(const MamEnvironment *environment);

/* Appends the nodes of a code to a term, and leaves their binders for term_bind to set. False if
 * there is no memory. */
bool mam_flatten(Mam *mam, const MamCode *code, Term *term);

#endif

/* The Strong MAM as the paper analyses it: the environment is a list, with its scope markers, and
 * backtracking builds the normal form. The interpreter is the same machine as the paper would
 * implement it.
 *
 * Codes and lists never change and live until mam_close, so a State is a value that can be kept.
 */
#ifndef LAMC_REFERENCE_MACHINE_MAM_H
#define LAMC_REFERENCE_MACHINE_MAM_H

#include "base/arena.h"
#include "reference/terms/term.h"
#include "reference/transition.h"

typedef struct Code {
    TermKind kind;
    Variable variable;
    Position origin;
    uint32_t size;
    const struct Code *left;  /* the body or the function */
    const struct Code *right; /* the argument */
    bool in_row;              /* its nodes follow it in memory, in prefix order */
} Code;

/* Each list is NULL when empty, and starts with its newest item. */

typedef struct Stack {
    const Code *code;
    Position origin; /* of the application that pushed it */
    const struct Stack *next;
} Stack;

/* The item is (t,π), or the variable if code is NULL. */
typedef struct Frame {
    const Code *code;
    const Stack *stack;
    Variable variable;
    Position origin; /* of the application or abstraction that backtracking will rebuild */
    const struct Frame *next;
} Frame;

typedef enum { ENTRY_SUBSTITUTION, ENTRY_OPEN, ENTRY_CLOSE } EntryKind; /* [x←t], ▼x, ▲x */

typedef struct Environment {
    EntryKind kind;
    Variable variable;
    const Code *code; /* NULL in a marker */
    const struct Environment *next;
} Environment;

typedef enum { PHASE_EVALUATE, PHASE_BACKTRACK } Phase;

typedef struct {
    const Frame *frame;
    const Code *code;
    const Stack *stack;
    const Environment *environment;
    Phase phase;
} State;

typedef struct {
    Budget *budget;
    Arena *arena; /* of all codes and lists */
    Variables variables;
    Term initial;
    Term scratch;
    ARRAY(const Code *) pending; /* for mam_flatten */
} Mam;

/* A machine with no term, which may be closed or opened. */
#define MAM_EMPTY(owner)                                                                           \
    ((Mam){(owner), .variables.budget = (owner), .initial.budget = (owner),                        \
           .scratch.budget = (owner)})

/* Gives the initial state. False if there is no memory; it is to be closed either way. */
bool mam_open(Mam *mam, const CodeTable *table, Budget *budget, State *state);
void mam_close(Mam *mam);

/* Makes a transition. False, with the state as it was, if none applies or memory is exhausted. */
bool mam_step(Mam *mam, State *state, Transition *transition);

/* The environment less the closed scopes ▲x:Ew:▼x that it starts with. */
const Environment *mam_skip_closed(const Environment *environment);

/* Appends the nodes of a code to a term, without their binders. False if there is no memory. */
bool mam_flatten(Mam *mam, const Code *code, Term *term);

#endif

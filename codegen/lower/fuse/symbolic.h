/* The Strong MAM run when compiling, on entries that may be unknown. */
#ifndef LAMC_CODEGEN_LOWER_FUSE_SYMBOLIC_H
#define LAMC_CODEGEN_LOWER_FUSE_SYMBOLIC_H

#include "codegen/lower/fuse/fused.h"

enum { MAX_STACK = 24 };

/* An atom, and whether it is the only way to its entry. */
typedef struct {
    Atom atom;
    bool sole; /* no other occurrence in the text, so inlining copies no code */
    bool once; /* nor is this one reached twice, so inlining repeats no work either */
} Value;

/* A position with its renaming. */
typedef struct {
    Position position;
    const struct Scope *scope;
    uint32_t region;  /* changes under an abstraction that may be applied twice */
    uint32_t nesting; /* of the inlined copies that it lies in */
    Cost cost;        /* of getting here */
} Code;

/* What a closure's code does up to its weak head normal form. */
typedef enum {
    FORM_UNEXAMINED,
    FORM_WORK,        /* what only the run can tell */
    FORM_ABSTRACTION, /* nothing but its cost: the code is now that abstraction */
    FORM_PARTIAL,     /* nothing but its cost, and a call with too few arguments */
    FORM_KNOT,        /* the code is an abstraction that is applied to itself */
    FORM_REST         /* it is the rest of a body that grew too large, and runs once */
} Form;

typedef struct Closure {
    Entry entry;
    Form form;
    Code code;
    Call partial;
    struct Closure *knot;
    struct Closure *earlier; /* among all that its owner made, live or not */
    bool inlined;            /* at least once, without fuel */
    bool consumed;           /* inlined at its only use, so it is dead */
} Closure;

/* A body while it is made. */
typedef struct {
    Body body;
    Closure *made;
    uint32_t made_count;
} Draft;

typedef struct Fuser {
    Pool *pool;
    const Survey *survey;
    bool memoize;
    bool copying;   /* whether inlining may copy code at all */
    uint32_t fuel;  /* the nodes that may still be copied */
    uint64_t steps; /* so far */
    uint32_t regions;
    uint32_t examining; /* how many examinations are under way */
    Entry **constants;  /* by name, once one has been met */

    /* Makes the closure's body, if it has none. Only a knot's body can tell its arity. */
    Body *(*make_body)(struct Fuser *fuser, Closure *closure);
} Fuser;

typedef struct {
    Code code;
    Value stack[MAX_STACK];
    uint32_t count;
    Draft *owner;
    uint32_t own_closures, own_fuel, flat_copies;
    bool trial; /* of an examination, which may be given up */
    Atom head;
} Attempt;

typedef enum {
    HALT_NONE,
    HALT_ABSTRACTION, /* with no argument */
    HALT_CALL,        /* of the head, which cannot or should not be inlined */
    HALT_FULL
} Halt;

static inline Closure *closure_of(Entry *entry) {
    return (Closure *)entry;
}

/* Makes transitions for as long as it can. */
Halt symbolic_run(Fuser *fuser, Attempt *attempt);

/* Passes the abstraction at the code, binding its variable to the value. */
void symbolic_bind(Fuser *fuser, Code *code, Value value);

Closure *symbolic_closure(Fuser *fuser, Draft *owner, Code code, Form form);

/* The call that an attempt has halted at. */
Call symbolic_call(Fuser *fuser, const Attempt *attempt);

/* Whether that call has too few arguments to start any work. */
bool symbolic_is_partial(Fuser *fuser, const Attempt *attempt);

/* Whether the code is the `x x` of a knot; if so, which. */
const Body *symbolic_unrolled(const Fuser *fuser, const Code *code);

/* Settles a closure's form, if that takes only a few steps. */
Form symbolic_examine(Fuser *fuser, Closure *closure);

#endif

/* The Strong MAM run at compile time, on entries that may be unknown.
 *
 * It makes c1, m and e until it meets a head that it cannot or should not inline. It also examines
 * closures: it runs one for a few steps, to see whether it has any real work to do. The argument
 * (\a.\b.a) x has none, so its entry is made as the abstraction \b.x with a cost, and is no thunk.
 */
#ifndef LAMC_CODEGEN_LOWER_FUSE_SYMBOLIC_H
#define LAMC_CODEGEN_LOWER_FUSE_SYMBOLIC_H

#include "codegen/lower/fuse/fused.h"
#include "codegen/lower/fuse/occurrences.h"

enum { MAX_STACK = 24 };

/* An atom, and what it would cost to inline its entry. */
typedef struct {
    Atom atom;
    bool sole; /* no other occurrence leads to the entry, so inlining copies no code */
    bool once; /* nor can this occurrence be reached twice, so inlining repeats no work */
} SymbolicValue;

/* A position with its renaming. */
typedef struct {
    Position position;
    const struct Scope *scope; /* the renaming: a list of binders with their values */

    /* Changes under each abstraction that may be applied twice. A variable that is used in another
     * region than it was bound in may be reached many times. */
    uint32_t region;

    uint32_t nesting; /* how many inlined copies it lies in */
    Cost cost;        /* of getting here */
} Code;

/* What a closure's code does up to its weak head normal form. */
typedef enum {
    FORM_UNEXAMINED,
    FORM_WORK,        /* work that only the run can do */
    FORM_ABSTRACTION, /* nothing but its cost: the code is now that abstraction */
    FORM_PARTIAL,     /* nothing but its cost, and a call with too few arguments */
    FORM_KNOT,        /* the code is an abstraction that is applied to itself */
    FORM_REST         /* it is the rest of a body that grew too large, and runs once */
} ClosureForm;

/* An Entry of the kind ENTRY_CLOSURE, with what fusion knows of it. */
typedef struct Closure {
    Entry entry;
    ClosureForm form;
    Code code;
    Call partial;            /* for FORM_PARTIAL */
    struct Closure *knot;    /* itself applied to itself, once that has been met */
    struct Closure *earlier; /* among all that its owner made, live or not */
    bool inlined;  /* it has been inlined once, which costs no fuel if nothing else names it */
    bool consumed; /* inlined at its only use, so it is dead */
} Closure;

/* A body while it is made. */
typedef struct {
    Body body;
    Closure *made;
    uint32_t made_count;
} BodyBuilder;

typedef struct Fuser {
    Pool *pool;
    const Occurrences *occurrences;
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

/* A state of the machine. */
typedef struct {
    Code code;
    SymbolicValue stack[MAX_STACK];
    uint32_t count;
    BodyBuilder *owner;
    uint32_t own_closures, own_fuel,
        flat_copies;  /* what this run has used of the bounds in symbolic.c */
    bool speculative; /* this is an examination, whose work may be thrown away */
    Atom head;        /* after HALT_CALL */
} SymbolicState;

typedef enum {
    HALT_NONE,
    HALT_ABSTRACTION, /* with no argument */
    HALT_CALL,        /* of the head, which cannot or should not be inlined */
    HALT_FULL         /* a bound on the size of a body has been reached */
} Halt;

static inline Closure *closure_of(Entry *entry) {
    return (Closure *)entry;
}

/* Makes transitions for as long as it can. */
Halt symbolic_run(Fuser *fuser, SymbolicState *state);

/* Passes the abstraction at the code, binding its variable to the value. */
void symbolic_bind(Fuser *fuser, Code *code, SymbolicValue value);

/* Adds a closure to those that a body makes. */
Closure *symbolic_closure(Fuser *fuser, BodyBuilder *owner, Code code, ClosureForm form);

/* The call at which a state has halted with HALT_CALL. */
Call symbolic_call(Fuser *fuser, const SymbolicState *state);

/* Whether that call has too few arguments to start any work. */
bool symbolic_is_partial(Fuser *fuser, const SymbolicState *state);

/* Whether the code is the `x x` of a knot; if so, which. */
const Body *symbolic_unrolled(const Fuser *fuser, const Code *code);

/* Settles a closure's form, if that takes only a few steps. */
ClosureForm symbolic_examine(Fuser *fuser, Closure *closure);

#endif

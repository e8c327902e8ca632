/* Thunks, holes and substitutions: what summaries compute with.
 *
 * A thunk is what the machine would put in an entry [x←u] of its environment: a code, with a
 * renaming that gives the thunk for each of its free variables. A hole is a variable that is left
 * open. (It is not the hole of one of the paper's contexts.) The generic body of an abstraction is
 * the thunk for its body, with a fresh hole for the bound variable.
 *
 * A substitution of thunks for holes is never carried out. It makes a copy, a thunk that only
 * points to the inner thunk and the substitution. For example, if B is the generic body of \y.f y y
 * and h is its hole, then applying the abstraction to u and to v gives the copies B{h:=u} and
 * B{h:=v}. Whatever is learnt about B, its value (force.c) or its totals (totals.c), serves both.
 *
 * All of these live in the heap's workspace.
 */
#ifndef LAMC_SUMMARY_METHOD_THUNK_H
#define LAMC_SUMMARY_METHOD_THUNK_H

#include "frontend/free_variables.h"
#include "summary/base/number.h"
#include "summary/base/set.h"

typedef struct Thunk Thunk;

/* A list of parts hole := argument, which all apply at once. */
typedef struct Substitution {
    struct Substitution *rest;
    Thunk *argument;
    uint32_t hole;
    /* The hole has come to the head with arguments. If the argument is an abstraction, force.c then
     * runs the codes of the thunks that mention the hole, instead of starting from their values. */
    bool applied;
} Substitution;

/* The arguments that a hole is applied to, as a list with the last one first. */
typedef struct Spine {
    const struct Spine *earlier;
    Thunk *argument;
} Spine;

typedef enum {
    THUNK_HOLE,   /* an open variable, or a constant */
    THUNK_CODE,   /* a code with a renaming */
    THUNK_COPY,   /* another thunk under a substitution */
    THUNK_BUNDLE, /* all the arguments of a spine as one (spine.h); `m` is their number */
    THUNK_CALL    /* the abstraction `inner` applied to a bundle; it is only ever forced */
} ThunkKind;

struct Thunk {
    uint8_t kind;
    bool applied;  /* an abstraction has had its first application */
    bool by_value; /* a copy whose totals must come from its value, not by arithmetic */
    union {
        Position position;
        uint32_t hole; /* a constant's is the index of its name, and all others are higher */
    };
    const Set *holes; /* the holes that the thunk may mention */
    Thunk **renaming; /* in the order of the code's free variables; a copy gets it on demand */
    Thunk *inner;     /* of a copy or a call */
    union {
        Substitution *substitution;
        const Spine *arguments; /* of a bundle or a call */
    };

    /* The value, which is the weak head normal form: an abstraction, or a hole with a spine. `head`
     * is NULL until the thunk is forced. An abstraction or a hole is its own head. */
    Thunk *head;
    union {
        const Spine *spine; /* if the head is a hole */
        Thunk *binder;      /* of an abstraction: the hole in its generic body */
    };
    Thunk *body; /* of an abstraction: its generic body */
    Number m, e; /* the transitions that the machine takes to reach the value */

    struct Totals *totals; /* NULL until totals.c has found them */
};

/* A hash table with open addressing, whose size is a power of 2. An empty slot is NULL. */
typedef ARRAY(Thunk *) CopyTable;

typedef struct {
    Workspace space;
    CodeTable table;
    const Set **free_variables; /* for each position: the binders of its free variables */
    FreeVariableScan scan;      /* fills in free_variables */
    Thunk **bound;              /* for each binder: its thunk in the code that is running */
    Thunk **constants;          /* for each name: its hole, once it is needed */
    uint32_t hole_count;
    CopyTable copies; /* so that no copy or call is made twice */
    size_t copy_count;

    /* These are for use within one call. */
    ARRAY(Thunk *) layers;
    ARRAY(uint32_t) replaced;
    SetUnion gathered;
} ThunkHeap;

/* The heap is all zeros but for its workspace, whose pool is open. The table's arrays must outlive
 * the heap. thunk_heap_end frees what is not in the pool. */
void thunk_heap_start(ThunkHeap *heap, const CodeTable *table);
void thunk_heap_end(ThunkHeap *heap);

/* Finds the free variables of one more position, so that a large term can be scanned over many
 * turns. False if that was the last; no thunk may be made before then. */
bool thunk_heap_scan(ThunkHeap *heap);

/* What the variable or constant at a position stands for in the running code. */
Thunk *thunk_of_variable(ThunkHeap *heap, Position position);

/* A new thunk for a subterm of the running code. */
Thunk *thunk_capture(ThunkHeap *heap, Position position);

/* Makes the thunk's code the running code: sets `bound` from its renaming, under the substitution.
 */
void thunk_load(ThunkHeap *heap, Thunk *thunk, Substitution *substitution);

/* The thunk under a substitution, which may be NULL. That is the thunk itself if it mentions none
 * of the holes, the argument if it is one of them, and otherwise a copy. */
Thunk *thunk_under(ThunkHeap *heap, Thunk *thunk, Substitution *substitution);

/* An abstraction applied to the arguments of a bundle. The same two give the same thunk. */
Thunk *thunk_call(ThunkHeap *heap, Thunk *abstraction, const Thunk *bundle);

/* The generic body of an abstraction. The first call makes it, and sets the abstraction's `binder`.
 */
Thunk *thunk_body(ThunkHeap *heap, Thunk *abstraction);

/* Whether the value of a forced thunk is an abstraction. */
static inline bool thunk_is_abstraction(const Thunk *thunk) {
    return thunk->head->kind != THUNK_HOLE;
}

Substitution *substitution_new(ThunkHeap *heap, const Thunk *hole, Thunk *argument,
                               Substitution *rest);

/* Skips the leading parts whose holes the thunk does not mention. NULL if no part is left. */
Substitution *substitution_for(ThunkHeap *heap, Substitution *substitution, const Thunk *thunk);

/* The part for one hole, or NULL. */
Substitution *substitution_of(Substitution *substitution, uint32_t hole);

#endif

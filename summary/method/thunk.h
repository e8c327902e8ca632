/* Entries, holes and substitutions: what summaries compute with. */
#ifndef LAMC_SUMMARY_METHOD_THUNK_H
#define LAMC_SUMMARY_METHOD_THUNK_H

#include "frontend/free_variables.h"
#include "summary/base/number.h"
#include "summary/base/set.h"

typedef struct Thunk Thunk;

/* hole := argument, at the same time as the rest. */
typedef struct Substitution {
    struct Substitution *rest;
    Thunk *argument;
    uint32_t hole;
    bool applied; /* the hole has been read at a head with arguments */
} Substitution;

/* The arguments of a hole, the last first. */
typedef struct Spine {
    const struct Spine *earlier;
    Thunk *argument;
} Spine;

typedef enum {
    THUNK_HOLE,   /* an open variable, or a constant */
    THUNK_CODE,   /* a code with a renaming */
    THUNK_COPY,   /* another thunk under a substitution */
    THUNK_BUNDLE, /* in place of an argument: all those of a spine, of which there are m */
    THUNK_CALL    /* the abstraction `inner` applied to a bundle; it is only ever forced */
} ThunkKind;

struct Thunk {
    uint8_t kind;
    bool applied;  /* an abstraction has had its first application */
    bool by_value; /* the totals of a copy cannot be had by arithmetic */
    union {
        Position position;
        uint32_t hole; /* a constant's is the index of its name, and all others are higher */
    };
    const Set *holes; /* those that it may mention */
    Thunk **renaming; /* in the order of the code's free variables; a copy gets it on demand */
    Thunk *inner;
    union {
        Substitution *substitution;
        const Spine *arguments; /* of a bundle or a call */
    };

    /* The value, once forced: an abstraction or a hole, either of which is its own head. */
    Thunk *head;
    union {
        const Spine *spine; /* if the head is a hole */
        Thunk *binder;      /* of an abstraction: the hole in its generic body */
    };
    Thunk *body; /* of an abstraction: its generic body */
    Number m, e; /* what the value costs */

    struct Totals *totals;
};

/* A hash table with open addressing, whose size is a power of 2. An empty slot is NULL. */
typedef ARRAY(Thunk *) CopyTable;

typedef struct {
    Workspace space;
    CodeTable table;
    const Set **free_variables; /* for each position: their binders */
    FreeVariableScan scan;      /* which fills that in */
    Thunk **bound;              /* for each binder: its variable in the code that is running */
    Thunk **constants;
    uint32_t hole_count;
    CopyTable copies; /* a hash table, so that no copy or call is made twice */
    size_t copy_count;
    ARRAY(Thunk *) layers; /* scratch */
} ThunkHeap;

/* The space must be ready. The table's arrays must outlive the heap. */
void thunk_heap_start(ThunkHeap *heap, const CodeTable *table);
void thunk_heap_end(ThunkHeap *heap);

/* Finds the free variables of one more position. False if that was the last. */
bool thunk_heap_scan(ThunkHeap *heap);

/* What the variable or constant at a position stands for in the running code. */
Thunk *thunk_of_variable(ThunkHeap *heap, Position position);

/* The thunk for a position of the running code. */
Thunk *thunk_capture(ThunkHeap *heap, Position position);

/* Makes the thunk's code, with the substitution pushed into its renaming, the running one. */
void thunk_load(ThunkHeap *heap, Thunk *thunk, Substitution *substitution);

/* The thunk under a substitution, which may be NULL. */
Thunk *thunk_under(ThunkHeap *heap, Thunk *thunk, Substitution *substitution);

/* An abstraction applied to the arguments of a bundle. The same two give the same thunk. */
Thunk *thunk_call(ThunkHeap *heap, Thunk *abstraction, const Thunk *bundle);

/* The generic body of an abstraction, which then has its binder too. */
Thunk *thunk_body(ThunkHeap *heap, Thunk *abstraction);

/* Of the forced thunk's value. */
static inline bool thunk_is_abstraction(const Thunk *thunk) {
    return thunk->head->kind != THUNK_HOLE;
}

Substitution *substitution_new(ThunkHeap *heap, const Thunk *hole, Thunk *argument,
                               Substitution *rest);

/* From the first hole on that the thunk may mention; NULL if there is none. */
Substitution *substitution_for(ThunkHeap *heap, Substitution *substitution, const Thunk *thunk);

/* The part for one hole, or NULL. */
Substitution *substitution_of(Substitution *substitution, uint32_t hole);

#endif

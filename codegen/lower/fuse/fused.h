/* A term after fusion: the transitions that can be made when compiling have been, and each leaves
 * only its cost. What remains is a tree of bodies. A body takes some arguments, makes some entries,
 * and ends in one call. */
#ifndef LAMC_CODEGEN_LOWER_FUSE_FUSED_H
#define LAMC_CODEGEN_LOWER_FUSE_FUSED_H

#include "base/sorted_set.h"
#include "codegen/lower/fuse/survey.h"
#include "codegen/lower/lower.h"

typedef struct Entry Entry;
typedef struct Body Body;

typedef struct {
    uint32_t m, e;
} Cost;

/* A reference: an entry and the links of chain before it. A parameter's own chain, and a knot's,
 * are known only when running, and come on top. */
typedef struct {
    Entry *entry;
    uint32_t chain;
} Atom;

/* The head's chain is in the cost already. Only a knot needs it again, as the chain of its self. */
typedef struct {
    Atom head;
    Atom *arguments; /* the last first, as they lie on the stack */
    uint32_t count;
} Call;

typedef enum {
    ENTRY_PARAMETER,
    ENTRY_SELF, /* the x of a knot \x.t, where x occurs only as `x x` */
    ENTRY_CLOSURE,
    ENTRY_CONSTANT
} EntryKind;

/* A location of the global environment, as far as it is known when compiling. */
struct Entry {
    EntryKind kind;
    Body *owner;       /* the body that makes or takes it */
    Position position; /* its code, or a parameter's binder */
    Body *body;        /* of a closure */
    Word address;      /* of a constant, once it has been placed */

    uint32_t uses; /* atoms of live bodies that name it */
    Entry *next;   /* among the owner's live closures */

    /* Found by the capture pass. */
    uint32_t rank;  /* its index; an outer entry has a lower one */
    bool is_static; /* made once, before the run */
    bool is_shared; /* a wide body uses it */
};

struct Body {
    Entry *entry; /* whose code it is */
    Kind kind;
    uint32_t arity;
    Entry **parameters;
    Entry *self; /* of a knot */
    Entry *closures;
    Cost cost;
    Call call;

    /* Found by the capture pass. */
    uint32_t index, first_rank;
    uint32_t captures[KEPT_VARIABLES]; /* ranks */
    uint32_t capture_count;
    bool wide;   /* it holds a shared renaming, not its captures */
    bool shares; /* one of its closures is wide */
    Word shape;  /* if it is a constructor; its entry then holds the call's arguments */
};

typedef struct {
    const Fragment *fragment;
    ARRAY(Body *) bodies;   /* the live ones, each after its owner */
    ARRAY(Entry *) entries; /* by rank */
} Fused;

/* The first body stands for all that lies around the fragment's root, and never runs. */
enum { BODY_OUTSIDE, BODY_ROOT };

/* fuse.c. Without memoizing there is no work to share, and no body is a thunk. */
Fused fuse(Pool *pool, const Fragment *fragment, const Survey *survey, bool memoize);

/* capture.c. Without counts no chain is kept, so more can be static. */
void find_captures(Pool *pool, Fused *fused, bool counts);

/* Where an entry is in a shared renaming. Keys grow with ranks. */
static inline Word entry_key(const Fused *fused, const Entry *entry) {
    const Fragment *fragment = fused->fragment;
    uint32_t outer = entry->rank - 1; /* the outside itself has the first rank */
    return fragment->keys && outer < fragment->outer ? fragment->keys[outer]
                                                     : fragment->first_key + entry->rank;
}

/* The body that a call is known to go to, or NULL. */
static inline Body *callee_of(const Call *call) {
    const Entry *head = call->head.entry;
    return head->kind == ENTRY_SELF ? head->owner : head->body;
}

/* The arguments and then the head, for i up to the count inclusive. */
static inline Atom call_atom(const Call *call, uint32_t i) {
    return i < call->count ? call->arguments[i] : call->head;
}

#endif

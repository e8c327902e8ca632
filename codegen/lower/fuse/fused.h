/* A term after fusion (fuse.h): a tree of bodies. These types describe the run at compile time; the
 * run's own entries are words on the heap.
 *
 * A body takes some arguments, makes some entries, adds a fixed cost to the counters, and ends in
 * one call. Each entry that it makes has a body of its own. Everything here lives in a pool. */
#ifndef LAMC_CODEGEN_LOWER_FUSE_FUSED_H
#define LAMC_CODEGEN_LOWER_FUSE_FUSED_H

#include "codegen/lower/fragment.h"
#include "runtime/abi.h"

typedef struct Entry Entry;
typedef struct Body Body;

typedef struct {
    uint32_t m, e;
} Cost;

/* An operand: an entry, and the links of chain that lead to it. The chain that a parameter or a
 * knot's self came with is known only at run time, and is added to this one. */
typedef struct {
    Entry *entry;
    uint32_t chain;
} Atom;

/* The head's chain has been added to the body's cost. Only a knot needs it again, for its self. */
typedef struct {
    Atom head;
    Atom *arguments; /* the last first, as they lie on the stack */
    uint32_t count;
} Call;

typedef enum {
    ENTRY_PARAMETER,
    ENTRY_SELF,    /* the x of a knot \x.t, where x occurs only as `x x` */
    ENTRY_CLOSURE, /* made by a body, of a known code */
    ENTRY_CONSTANT
} EntryKind;

/* A location of the global environment, as far as it is known when compiling. */
struct Entry {
    EntryKind kind;
    Body *owner;       /* the body that makes or takes it */
    Position position; /* its code, or a parameter's binder */
    Body *body;        /* of a closure */
    Word address;      /* of a constant's static entry, once that has been placed */

    uint32_t uses; /* how many atoms of live bodies name it */
    Entry *next;   /* among the owner's live closures */

    /* Found by the capture pass. */
    uint32_t rank;  /* its index in the term; the entries of outer bodies come first */
    bool is_static; /* made once, before the run */
    bool is_shared; /* a wide body uses it, so it goes in the shared renaming */
};

/* What an argument f (f (... end)) was before it was cut into strides (strides.h). */
typedef struct {
    uint32_t count; /* of the f's; 0 if there is no such argument */
    Cost cost;      /* of each */
    Atom end;
} StridedArgument;

struct Body {
    Entry *entry; /* whose code it is */
    Kind kind;
    uint32_t arity;
    Entry **parameters;
    Entry *self;     /* of a knot */
    Entry *closures; /* a list of the entries that it makes */
    Cost cost;
    Call call;
    StridedArgument strided; /* the call's argument, if it was cut */

    /* Found by the capture pass. */
    uint32_t index;                    /* among the bodies */
    uint32_t first_rank;               /* of its own entries; any lower rank is of an outer one */
    uint32_t captures[KEPT_VARIABLES]; /* the ranks of the entries that its own entry holds */
    uint32_t capture_count;
    bool wide;   /* its entry holds a shared renaming in place of the captures */
    bool shares; /* one of its closures is wide, so it extends the shared renaming */
    Word shape;  /* not 0 for a constructor, whose entry holds the call's arguments */
};

typedef struct {
    const Fragment *fragment;
    ARRAY(Body *) bodies;   /* those that are used, each after the body that makes its entry */
    ARRAY(Entry *) entries; /* by rank */
} Fused;

/* The first body stands for all that lies around the fragment's root, and never runs. */
enum { BODY_OUTSIDE, BODY_ROOT };

/* The key under which a shared renaming holds an entry. Keys need only grow from outer entries to
 * inner ones. The walker uses binders' positions, so a block keeps those for its free variables,
 * and numbers its own entries after them by rank. */
static inline Word entry_key(const Fused *fused, const Entry *entry) {
    const Fragment *fragment = fused->fragment;
    uint32_t outer = entry->rank - 1; /* rank 0 is the entry of BODY_OUTSIDE */
    return fragment->keys && outer < fragment->outer ? fragment->keys[outer]
                                                     : fragment->first_key + entry->rank;
}

/* The body that a call is known to go to, or NULL. */
static inline Body *callee_of(const Call *call) {
    const Entry *head = call->head.entry;
    return head->kind == ENTRY_SELF ? head->owner : head->body;
}

/* Whether the closure's body could be inlined where it is called. No other atom names it, so no
 * sharing would be lost, and it needs no shared renaming. */
static inline bool is_inlinable(const Entry *closure) {
    return closure->uses == 1 && !closure->body->wide && !closure->body->shares;
}

/* The arguments and then the head, for i up to the count inclusive. */
static inline Atom call_atom(const Call *call, uint32_t i) {
    return i < call->count ? call->arguments[i] : call->head;
}

#endif

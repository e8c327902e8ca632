/* One way through a label, while it is lowered: where each entry is, and what is still owed to the
 * registers. Entries are made only when they are needed, so a branch that inlines one saves it. */
#ifndef LAMC_LOWER_LABEL_STATE_H
#define LAMC_LOWER_LABEL_STATE_H

#include "lower/labels/statics.h"

enum { MAX_PENDING = 40 };

/* A reference: a closure or static entry that may not be made yet, or else a computed word. */
typedef struct {
    Entry *entry;
    Operand word;
    Word chain;  /* on top of either */
    bool copied; /* it came through a parameter with several uses */
} Item;

typedef struct {
    bool known;
    Item item;
} Place;

/* What the paths of a term's labels share. */
typedef struct {
    Statics statics;
    LowerState *state;
    Place *places;           /* by rank */
    ARRAY(uint32_t) learned; /* the ranks with a known place, so that a branch can forget its own */
    const Body *body;        /* whose label this is */
    Operand self;            /* its address */
    Operand renaming;        /* the shared one that its wide closures get */
    uint32_t variables;
    Operand carried[MAX_ARITY]; /* the parameters, where a knot goes round without the stack */
    bool loops;
    bool pays_toll; /* on some path, so the label must check the heap */
} Lowering;

/* A branch works on a copy. */
typedef struct {
    Lowering *lowering;
    Cost cost;
    Word allocated;
    Word room;                 /* the most that the bodies on the way may allocate */
    Word taken;                /* arguments, from the stack */
    Word framed;               /* words of a frame that may have been pushed */
    Word links;                /* the most that were added to a chain */
    Item pending[MAX_PENDING]; /* arguments that are not on the stack yet, the first last */
    uint32_t count;
    uint32_t depth; /* of the bodies inlined on the way */
} Path;

Operand path_compute(Path *path, Op op, Operand a, Operand b);
void path_emit(Path *path, Op op, Operand a, Operand b);
void path_assign(Path *path, uint32_t target, Op op, Operand a, Operand b);
Operand path_load(Path *path, Operand address, Word offset);

#define INFO_FIELD(field) (offsetof(Info, field) / sizeof(Word))

static inline bool is_counting(const Path *path) {
    return path->lowering->statics.link != 0;
}

static inline void end_if(Path *path) {
    path_emit(path, OP_END, number(0), number(0));
}

static inline Operand address_of(Path *path, Operand reference) {
    return is_counting(path) ? path_compute(path, OP_AND, reference, number(ADDRESS_MASK))
                             : reference;
}

/* The floor that leaves so many arguments on the stack. */
static inline Operand floor_under(const Path *path, Word arguments) {
    return plus(variable(VARIABLE_SP), -(path->taken + arguments) * sizeof(Word));
}

static inline Operand load_floor(Path *path) {
    return path_load(path, number(0), AT_FLOOR);
}

/* Makes places known, and forgets all that were learned after there were so many. */
void path_learn(Path *path, const Entry *entry, Item item);
void path_forget(Lowering *lowering, size_t count);

/* What an atom stands for on this path. */
Item path_item(Path *path, Atom atom);

/* Whether the closure is one that this label would have to make, and has not made yet. */
bool path_is_unmade(const Path *path, const Entry *closure);

/* The item as a word, which makes its entry if need be. */
Operand path_word(Path *path, Item item);

/* Makes an entry of these words, and gives its address. */
Operand path_entry(Path *path, const Operand *words, Word size);

/* The next argument: a pending one, or else one from the stack. */
Item path_take(Path *path);

/* Extends the shared renaming with what the label's wide closures need. */
void path_share(Path *path);

/* Brings the registers and the stack up to date, for the jump that ends the path. */
void path_leave(Path *path, Operand self);

/* The same for a knot's call of itself with as many arguments as it took, but they go back into its
 * parameters. Gives false, and does nothing, for any other call. */
bool path_repeat(Path *path, Operand self);

#endif

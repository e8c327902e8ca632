/* One way through a label, while it is lowered: where each entry is, and what is still owed to the
 * registers. Entries are made only when they are needed, so a branch that inlines one saves it. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_PATH_H
#define LAMC_CODEGEN_LOWER_LABELS_PATH_H

#include "codegen/lower/labels/statics.h"

enum { MAX_PENDING = 40 };

/* One run of a body, within a label. If its closure comes from this path, what it captures is in
 * the outer activation. Otherwise that is loaded from its address, which a static one lacks. */
typedef struct Activation {
    const Body *body;
    const struct Activation *outer;
    Operand address;
    bool copied; /* its closure may run again */
} Activation;

/* A reference: a closure or static entry that may not be made yet, or else a computed word. */
typedef struct {
    Entry *entry;
    const Activation *home; /* that makes the entry, or has captured it */
    Operand word;
    Word chain;  /* on top of either */
    bool copied; /* there may be another way to it */
} Item;

/* Where an activation's entry is. A body may run several times on a path, so they form lists. */
typedef struct {
    const Activation *home;
    uint32_t rank, earlier;
    Item item;
} Place;

/* What the paths of a term's labels share. */
typedef struct {
    Statics statics;
    LowerState *state;
    bool counting;       /* not after an overflow, though references have chains still */
    ARRAY(Place) places; /* in the order learned, so that a branch can forget its own */
    uint32_t *latest;    /* by rank: the start of its list, counted from 1 */
    Activation root;     /* of the body whose label this is */
    Operand renaming;    /* the shared one that its wide closures get */
    uint32_t variables;
    Operand carried[MAX_ARITY]; /* the parameters, where a knot goes round without the stack */
    size_t checked, loop;       /* the instructions after the check of the heap, and the OP_LOOP */
    bool loops;
    bool pays_toll; /* on some path, so the label must check the heap */
} Lowering;

/* A branch works on a copy. */
typedef struct {
    Lowering *lowering;
    Cost cost;
    Word allocated;
    Word room;                 /* the most that the bodies on the way may allocate */
    Word taken;                /* words from the stack, less those that were pushed */
    Word framed;               /* words of a frame that may have been pushed */
    Word links;                /* at least as many as were added to any chain */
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
    return path->lowering->counting;
}

static inline void rarely_if(Path *path, Op test, Operand a, Operand b) {
    unit_emit(path->lowering->statics.unit,
              (Instruction){.op = test, .detail = RARE, .a = a, .b = b});
}

static inline void end_if(Path *path) {
    path_emit(path, OP_END, number(0), number(0));
}

static inline Operand address_of(Path *path, Operand reference) {
    return path->lowering->statics.link
               ? path_compute(path, OP_AND, reference, number(ADDRESS_MASK))
               : reference;
}

static inline Operand load_info(Path *path, Operand address) {
    return path_compute(path, OP_AND, path_load(path, address, 0), number(HEADER_MASK));
}

static inline void add_to(Path *path, uint32_t counter, Operand amount) {
    path_assign(path, counter, OP_ADD, variable(counter), amount);
}

/* Counts the part of a reference's chain that is known only when running. */
static inline void count_chain(Path *path, Operand reference) {
    if (is_counting(path))
        add_to(path, VARIABLE_E, path_compute(path, OP_SHIFT, reference, number(CHAIN_SHIFT)));
}

/* With the cost that the path has not added yet. */
static inline Operand counter_now(const Path *path, uint32_t counter) {
    return plus(variable(counter), counter == VARIABLE_M ? path->cost.m : path->cost.e);
}

/* The floor that leaves so many arguments on the stack. */
static inline Operand floor_under(const Path *path, Word arguments) {
    return plus(variable(VARIABLE_SP), -(path->taken + arguments) * sizeof(Word));
}

static inline Operand load_floor(Path *path) {
    return path_load(path, number(0), AT_FLOOR);
}

/* Makes places known, and forgets all that were learned after there were so many. */
void path_learn(Path *path, const Activation *home, const Entry *entry, Item item);
void path_forget(Lowering *lowering, size_t count);

/* What an atom of the activation's body stands for. */
Item path_item(const Path *path, const Activation *activation, Atom atom);

static inline Item unchained(Item item) {
    item.chain = 0;
    return item;
}

static inline bool is_closure(Item item) {
    return item.entry && item.entry->kind == ENTRY_CLOSURE;
}

/* Whether the item is a closure of a body that has run on this path. */
static inline bool is_own(Item item) {
    const Entry *entry = item.entry;
    return entry && entry->kind == ENTRY_CLOSURE && !entry->is_static &&
           entry->owner == item.home->body;
}

/* For such a closure, or a static one. */
static inline Activation activation_of(Item closure) {
    return (Activation){closure.entry->body, is_own(closure) ? closure.home : NULL,
                        .copied = closure.copied || closure.entry->uses > 1};
}

/* Whether the item is such a closure, and has not been made yet. */
bool path_is_unmade(const Path *path, Item item);

/* The item as a word, which makes its entry if need be. */
Operand path_word(Path *path, Item item);

/* Makes an entry of these words, and gives its address. */
Operand path_entry(Path *path, const Operand *words, Word size);

/* The next argument: a pending one, or else one from the stack. */
Item path_take(Path *path);

/* Extends the shared renaming with what the label's wide closures need. */
void path_share(Path *path);

/* Pushes so many of the pending arguments, from the last on. */
void path_flush(Path *path, uint32_t count);

/* Writes a thunk's frame above the stack's top, with nothing pending. The caller raises the top. */
void path_write_frame(Path *path, Operand thunk);

/* Brings the registers and the stack up to date, for the jump that ends the path. */
void path_leave(Path *path, Operand self);

/* The same for a knot's call of itself with as many arguments as it took, but they go back into its
 * parameters. Gives false, and does nothing, for any other call. */
bool path_repeat(Path *path, Operand self);

#endif

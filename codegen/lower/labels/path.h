/* A path: one way through a label, while that is being lowered.
 *
 * A path puts off all that it can. An argument stays pending, and goes to the stack only when the
 * path jumps away. A closure gets an entry only when its address is needed. The counters and hp are
 * updated once, at the end. So if the path goes on into the callee's body, the arguments are passed
 * in variables, and a closure that is entered at once or dropped is never allocated. A hot label
 * may put off an update frame too, with the arguments under it. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_PATH_H
#define LAMC_CODEGEN_LOWER_LABELS_PATH_H

#include "codegen/lower/labels/statics.h"

enum { MAX_PENDING = 40 };

/* One run of a body within a label. If the body's closure was made on this path, what it captures
 * is found in the outer activation. Otherwise that is loaded from its entry, at `address`. */
typedef struct Activation {
    const Body *body;
    const struct Activation *outer;
    Operand address;
    bool aliased; /* its closure may run again, so its thunks must not be inlined */
} Activation;

/* What an atom stands for on a path: an entry that may not have been made yet, or else, if `entry`
 * is NULL, a reference that has been computed. */
typedef struct {
    Entry *entry;
    const Activation *home; /* that makes the entry, or has captured it */
    Operand word;
    Word chain;   /* links to add to either */
    bool aliased; /* something else may refer to the entry, so inlining it could repeat work */
    const Entry *source; /* for remarks: the entry or parameter that it stands for, if known */
} PathValue;

/* Where an entry is in one activation. A body may run several times on a path, so an entry has a
 * list of these, linked by `earlier`. */
typedef struct {
    const Activation *home;
    uint32_t rank, earlier;
    PathValue value;
} KnownLocation;

/* What the paths of a term's labels share. */
typedef struct {
    Statics statics;
    LowerState *state;
    bool counting; /* false after an overflow, though references still have chains */
    ARRAY(KnownLocation) locations; /* in the order learned, so that a branch can forget its own */
    uint32_t *latest;               /* by an entry's rank: the start of its list, counted from 1 */
    Activation root;                /* of the body whose label this is */
    Operand renaming;               /* the shared renaming for the label's wide closures */
    uint32_t variables;
    Operand carried[MAX_ARITY]; /* a knot's parameters, which its loop passes without the stack */
    size_t checked, loop; /* the indices of the instruction after the heap check, and of OP_LOOP */
    bool loops;
    bool advances_hp; /* on some path; otherwise the label needs no heap check */
} LabelLowering;

/* An update frame that a path has put off, in the hope of reaching the thunk's value by itself. Its
 * counters and its thunk have been written to their places on the stack. But the floor has not
 * moved, and the arguments under the frame are not there yet. If the path reaches the value, it
 * memoizes that and drops the frame. If it jumps away first, it pushes the frame, by writing the
 * rest. */
typedef struct PendingFrame {
    const struct PendingFrame *below;
    Word info; /* of the thunk, before it was entered */
    Operand thunk;
    Word taken; /* what Path.taken was, which tells where the arguments belong */
    PathValue *arguments;
    uint32_t count;
} PendingFrame;

/* A branch that ends in its own jump goes on with a copy of the path. One that rejoins must leave
 * the path's state as it was. */
typedef struct {
    LabelLowering *lowering;
    Cost cost;      /* still to be added to m and e */
    Word allocated; /* still to be added to hp */
    Word room;      /* the most that the inlined bodies may allocate, up to HEAP_SLACK */
    Word taken;     /* words taken from the stack, less those pushed; sp lags by this */
    Word framed;    /* words of a frame that may have been pushed, for heap_advance */
    Word links;     /* a bound on the links added to any one chain, for heap_advance */
    PathValue pending[MAX_PENDING]; /* arguments not on the stack yet; the first is on top */
    uint32_t count;
    const PendingFrame *frame; /* if there is one, it lies right under the pending arguments */
    bool jumps_directly; /* to a label of the term; hp then advances, which the sampler sees */
    const Entry *head;   /* for remarks: what the path is about to enter */
    uint32_t depth;      /* of the bodies inlined on the way */
} Path;

/* Each emits one instruction. Its target is a new temporary, none, or the given variable. */
Operand path_compute(Path *path, Op op, Operand a, Operand b);
void path_emit(Path *path, Op op, Operand a, Operand b);
void path_assign(Path *path, uint32_t target, Op op, Operand a, Operand b);
Operand path_load(Path *path, Operand address, Word offset);

static inline Operand load_field(Path *path, Operand address, NamedNumber field) {
    return path_load(path, plus_named(address, field), 0);
}

/* Tells readers what the last instruction does. The entry that it concerns may be NULL. */
void path_remark(Path *path, Remark remark, const Entry *entry);

static inline bool is_counting(const Path *path) {
    return path->lowering->counting;
}

static inline void begin_if(Path *path, TestReason reason, Op test, Operand a, Operand b) {
    unit_emit(path->lowering->statics.unit,
              (Instruction){.op = test, .detail = reason, .a = a, .b = b});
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
    if (!is_counting(path))
        return;
    add_to(path, VARIABLE_E, path_compute(path, OP_SHIFT_RIGHT, reference, number(CHAIN_SHIFT)));
    path_remark(path, REMARK_CHAIN, NULL);
}

/* The value of m or e, with the cost that the path has not added yet. */
static inline Operand counter_now(const Path *path, uint32_t counter) {
    return plus(variable(counter), counter == VARIABLE_M ? path->cost.m : path->cost.e);
}

/* The floor that leaves so many arguments on the stack. */
static inline Operand floor_under(const Path *path, Word arguments) {
    return plus(variable(VARIABLE_SP), -(path->taken + arguments) * sizeof(Word));
}

static inline Operand load_floor(Path *path) {
    return load_field(path, number(0), NAMED_AT_FLOOR);
}

/* The first records where an entry is. The second keeps only the first `count` such records. */
void path_learn(Path *path, const Activation *home, const Entry *entry, PathValue value);
void path_forget(LabelLowering *lowering, size_t count);

/* What an atom of the activation's body stands for. */
PathValue path_value(const Path *path, const Activation *activation, Atom atom);

static inline PathValue unchained(PathValue value) {
    value.chain = 0;
    return value;
}

static inline bool is_closure(PathValue value) {
    return value.entry && value.entry->kind == ENTRY_CLOSURE;
}

/* Whether the value is a closure that one of this path's own bodies makes. */
static inline bool is_own(PathValue value) {
    const Entry *entry = value.entry;
    return entry && entry->kind == ENTRY_CLOSURE && !entry->is_static &&
           entry->owner == value.home->body;
}

/* An activation for a closure that is_own, or for a static one. */
static inline Activation activation_of(PathValue closure) {
    return (Activation){closure.entry->body, is_own(closure) ? closure.home : NULL,
                        .aliased = closure.aliased || closure.entry->uses > 1};
}

/* Whether the value is a closure that is_own, and has no entry yet. */
bool path_is_unmade(const Path *path, PathValue value);

/* The value as a reference, which makes its entry if need be. */
Operand path_word(Path *path, PathValue value);

/* Makes an entry of these words, and gives its address. */
Operand path_entry(Path *path, const Operand *words, Word size);

/* The next argument: a pending one, or else one from the stack. */
PathValue path_take(Path *path);

/* Makes so many arguments of the stack pending, under those that are. */
void path_unstack(Path *path, uint32_t count);

/* Extends the shared renaming with what the label's wide closures need. */
void path_share(Path *path);

/* Pushes the pending frames, and then so many of the pending arguments, the deepest first. */
void path_flush(Path *path, uint32_t count);

/* Enters a thunk that is to be memoized: pushes its update frame, and gives it the memoized info,
 * with no value yet. In a branch that rejoins, sp must be brought up to date at once. */
void path_push_update_frame(Path *path, Word info, Operand thunk, bool adjusts_sp);

/* The first enters such a thunk with a pending frame. The second drops the top pending frame, whose
 * arguments become pending again. */
void path_defer_update_frame(Path *path, Word info, Operand thunk);
void path_drop_update_frame(Path *path);

/* The frame's thunk. It is loaded again if it would have kept a register busy. */
Operand path_pending_thunk(Path *path, const PendingFrame *frame);

/* Brings the registers and the stack up to date, for the jump that ends the path. */
void path_leave(Path *path, Operand self);

/* Ends the path by going round the loop, for a knot that calls itself with as many arguments as it
 * took. For any other call it does nothing, and gives false. */
bool path_loop(Path *path, Operand self);

#endif

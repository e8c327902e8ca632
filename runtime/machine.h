/* The state of a running machine. load.h sets one up, and it then runs as an Engine.
 *
 * The machine runs labels, and knows nothing of where they come from. Whoever adds or replaces code
 * while it runs, as jit/ does, gives it a table of hooks. */
#ifndef LAMC_RUNTIME_MACHINE_H
#define LAMC_RUNTIME_MACHINE_H

#include "frontend/code.h"
#include "runtime/engine.h"
#include "runtime/heap.h"

typedef struct Machine Machine;

/* How the transitions are made: fused_mode.h or stepwise_mode.h. A program needs only one. */
typedef struct {
    bool is_stepwise;
    void (*install)(Word *heap); /* writes the infos and imports that its code needs */

    /* Adds code that was made of the table, and gives its root, or 0 when memory runs out. Machine
     * code must be in executable memory. This may also be called while the machine is paused. */
    Word (*load)(Machine *machine, const Image *image, const CodeTable *table);

    Event (*run)(Machine *machine); /* until the machine's loop is needed */
    Counts (*counts)(const Machine *machine);
    void (*collected)(Machine *machine); /* these two may be NULL */
    void (*close)(Machine *machine);
} MachineMode;

/* Where the code of an entry of KIND_TABLE is, and how many abstractions it starts with. */
typedef struct {
    const CodeTable *table;
    Position position;
    Word arity;
} TableCode;

typedef struct {
    /* These two enclose each run of labels. */
    void (*before_labels)(Machine *machine);
    void (*after_labels)(Machine *machine, Event event);

    /* Answers EVENT_HOOK, by which a label of the hooks' owner asks for some compiling. It adds the
     * time taken to *work, in words of allocation. False if memory has run out. */
    bool (*serve)(Machine *machine, Word *work);

    /* A collection has happened, after so many words were allocated. */
    void (*collected)(Machine *machine, Word allocated);

    /* The code with this info had stopped memoizing, and starts again. Labels may have assumed that
     * it would not. */
    void (*memoizing_resumed)(Machine *machine, Word info);

    /* Going under an abstraction needs its binders' names, which such an entry's info lacks. */
    TableCode (*find_code)(Machine *machine, Word entry);
    void (*close)(Machine *machine);
} MachineHooks;

/* It lies at the start of the heap. The words after it, up to INFO_OPEN, are for the hooks' owner.
 */
struct Machine {
    Storage storage;
    Engine engine;
    EngineOptions options;
    const MachineMode *mode;
    const MachineHooks *hooks; /* may be NULL */
    Label *trampoline; /* once there is code from lamc's own emitter: the way in to labels */

    /* Above -O0 the machine goes under an abstraction by giving it an open variable as its
     * argument. So labels count each c2 in m too, and each c3 in e, and fused_mode.c subtracts
     * those.
     */
    Counts counts;
    Word link; /* CHAIN_LINK, or 0 in a program without counts */
    Outcome state;
    bool finished; /* the last transition has been made, though perhaps past the limit on steps */

    Piece *piece, *pieces_end;   /* the room for the normal form; NULL if it is only counted */
    ARRAY(const char *) binders; /* the names of the binders of all compiled code */

    Word on_trial;  /* the first info in the list of codes on trial; see environment.c */
    Word *reviewed; /* the link of that list at which the next review starts */

    const uint8_t *input, *input_end; /* the bytes that have been fed and not yet read */
    bool input_ended;
    bool (*read_input)(Machine *machine, Word unread, Word next); /* input.c's, for -O0 */
    Word input_elements; /* the address of the static bits and bytes */

    /* For -O0. */
    bool backtracking;
    Word uncounted_arguments;      /* the ARGs and the input, each of which is a c1 to be counted */
    struct StepTable *step_tables; /* a list of all that have been loaded */
    const struct StepTable *step_table; /* of the code that is running */
};

/* The addresses of the runtime's own infos. Some are the first of a row. */
enum {
    INFO_MEMO = INFO_COSTLY + INFO_SIZE, /* a memoized entry of KIND_TABLE */
    INFO_CONSTANT = INFO_MEMO + INFO_SIZE,
    INFO_RENAMING = INFO_CONSTANT + INFO_SIZE,
    INFO_UNREAD = INFO_RENAMING +
                  INFO_SIZE, /* the input list: its unread rest, a cell, a byte, true and false */
    INFO_CELL = INFO_UNREAD + INFO_SIZE,
    INFO_BYTE = INFO_CELL + INFO_SIZE,
    INFO_FIRST = INFO_BYTE + INFO_SIZE,
    INFO_SECOND = INFO_FIRST + INFO_SIZE,
    INFO_PARTIAL = INFO_SECOND + INFO_SIZE,              /* by the number of arguments */
    INFO_NEUTRAL = INFO_PARTIAL + MAX_ARITY * INFO_SIZE, /* likewise */
    INFO_HOOKS =
        INFO_NEUTRAL + MAX_ARITY * INFO_SIZE, /* two rows by captures, which the walker uses */
    INFO_STEP = INFO_HOOKS + 2 * (MAX_CAPTURES + 1) * INFO_SIZE, /* by the number of captures */
    INFO_END = INFO_STEP + (MAX_CAPTURES + 1) * INFO_SIZE
};

enum { UNREAD_SIZE = 3 }; /* of an entry of INFO_UNREAD, which becomes a cell */

_Static_assert(sizeof(Machine) <= INFO_OPEN * sizeof(Word), "the infos follow the machine");
_Static_assert((int)INFO_END <= (int)AT_SPILLS, "the spilled variables follow the infos");

static inline Machine *machine_of(Word *heap) {
    return (Machine *)heap;
}

static inline Info builtin_info(Label *label, Word size, Word references) {
    return (Info){.label = label,
                  .kind = KIND_BUILTIN,
                  .size = (uint8_t)size,
                  .references = (uint8_t)references};
}

static inline Label *image_label(const Image *image, const Descriptor *descriptor) {
    return image->code ? (Label *)(uintptr_t)(image->code + descriptor->offset) : descriptor->label;
}

static inline bool pieces_buffer_lacks(const Machine *machine, ptrdiff_t count) {
    return machine->piece && machine->pieces_end - machine->piece < count;
}

static inline void machine_stop_counting(Machine *machine) {
    machine->counts.overflow = true;
    machine->storage.counting = false;
}

/* Notes the counters. They grow by less than 2^64 between two notes, so a smaller one has wrapped.
 */
static inline void machine_note_counts(Machine *machine, Word m, Word e) {
    if (machine->storage.counting && (m < machine->counts.m || e < machine->counts.e))
        machine_stop_counting(machine);
    machine->counts.m = m;
    machine->counts.e = e;
}

/* For labels: jump to the label of self; return to the machine's loop; test the heap's limit. */
#define ENTER_SELF GO(info_of(heap, self)->label)
#define LEAVE(event) return (lamc_bounce(heap, NULL, hp, sp, self, m, e), event)
#define HEAP_IS_FULL RARELY(hp > storage_of(heap)->registers.limit)

/* The functions by which a machine is an Engine. */
extern const Engine machine_engine;

#endif

/* The state of a running machine, and what the parts of the runtime's core ask of each other. */
#ifndef LAMC_RUNTIME_MACHINE_H
#define LAMC_RUNTIME_MACHINE_H

#include "frontend/array.h"
#include "runtime/abi.h"
#include "runtime/walker/plan.h"

/* Keeps a rare path from costing the label that jumps to it any registers. */
#define APART __attribute__((noinline))

#define IN_LOOP static inline __attribute__((always_inline))

enum { CACHED_NURSERY = 1 << 16 }; /* words; it fits the second-level cache */

/* The addresses [start, end). */
typedef struct {
    Word start, end;
} Span;

static inline bool span_has(Span span, Word address) {
    return address - span.start < span.end - span.start;
}

typedef struct {
    size_t mapped;     /* words, from the machine on */
    Word statics_end;  /* below it nothing moves, and nothing refers to what does */
    Word nursery;      /* its start; it reaches to the registers' limit */
    Word nursery_size; /* now; the collector fits it to how much survives */
    Word young_size;   /* the room of the nursery, and of each of the two spaces after it */
    Span survivors;    /* of one collection, in one of those two spaces */
    Word tenuring;     /* collections that will promote at once, as waiting has not paid */
    Span old;          /* all that lies below its start is young or static */
    Word allocated;    /* since the last major collection */
    Word old_limit;    /* where the next major collection is due */

    ARRAY(uint32_t) remembered; /* the old entries that may refer to young ones */
} Spaces;

/* Below the mark nothing refers to a young entry, so a minor collection stops there. The one
 * floor that reaches under the mark is hidden and says `mark` instead. So code that digs down to
 * it runs out of arguments, and the runtime lowers the mark. */
typedef struct {
    Word *start;
    size_t capacity;
    Word *mark, *hidden_floor;
} Stack;

/* What a frame has in place of the entry to update. */
enum { FRAME_BOTTOM, FRAME_ARGUMENTS, FRAME_ABSTRACTIONS, FRAME_TAGS };

/* It is the start of the heap, so the address 0 can stand for nothing. */
typedef struct {
    Registers registers;
    Engine engine;

    /* Fused code counts c2 as m, and c3 as e, and leaves c1 and c3 to be derived. */
    Counts counts;
    bool counting; /* neither compiled without counts nor past 2^64 */
    Piece *piece, *pieces_end;
    Stack stack;
    Spaces spaces;

    Word link;                                /* CHAIN_LINK, or 0 in a program without counts */
    Word slots[MAX_CAPTURES + 2 * MAX_ARITY]; /* the walker's current renaming */
    Plans plans;

    const uint8_t *input, *input_end;
    bool input_ended;
    Word input_elements; /* the address of the static bits and bytes */

    const CodeTable *table;
    const Word *binders;
    EngineOptions options;
    EngineState state;
    bool finished;               /* the last c3 has been made, though perhaps past the step limit */
    bool stepwise, backtracking; /* -O0, and its phase */
    Word uncounted_arguments;
    struct StepTable *step_tables;      /* a list */
    const struct StepTable *step_table; /* of the code that is running */
    bool stressed;                      /* collect at every chance, and check the heap */
    Word collections;
    Word on_trial, *reviewed; /* a list of thunks' infos, and where its review goes on */
} Machine;

/* The addresses of the runtime's own infos. Those with a range are indexed by a number. */
enum {
    INFO_OPEN = 192,
    INFO_CONSTANT = INFO_OPEN + INFO_SIZE,
    INFO_RENAMING = INFO_CONSTANT + INFO_SIZE,
    INFO_MEMO = INFO_RENAMING + INFO_SIZE,
    INFO_UNREAD = INFO_MEMO + INFO_SIZE,
    INFO_CELL = INFO_UNREAD + INFO_SIZE,
    INFO_BYTE = INFO_CELL + INFO_SIZE,
    INFO_FIRST = INFO_BYTE + INFO_SIZE,
    INFO_SECOND = INFO_FIRST + INFO_SIZE,
    INFO_PARTIAL = INFO_SECOND + INFO_SIZE,                      /* by arguments */
    INFO_NEUTRAL = INFO_PARTIAL + MAX_ARITY * INFO_SIZE,         /* by arguments */
    INFO_WALKED_FUNCTION = INFO_NEUTRAL + MAX_ARITY * INFO_SIZE, /* by captures */
    INFO_WALKED_THUNK = INFO_WALKED_FUNCTION + (MAX_CAPTURES + 1) * INFO_SIZE,
    INFO_STEP = INFO_WALKED_THUNK + (MAX_CAPTURES + 1) * INFO_SIZE,
    INFO_END = INFO_STEP + (MAX_CAPTURES + 1) * INFO_SIZE
};

_Static_assert(sizeof(Machine) <= INFO_OPEN * sizeof(Word), "the infos follow the machine");
_Static_assert((int)INFO_END <= (int)PROGRAM_BASE, "the program follows the infos");

static inline Machine *machine_of(Word *heap) {
    return (Machine *)heap;
}

static inline Word *heap_of(Machine *machine) {
    return (Word *)machine;
}

static inline Info *info_at(Word *heap, Word address) {
    return (Info *)(heap + address);
}

static inline Info *info_of(Word *heap, Word reference) {
    return info_at(heap, heap[reference & ADDRESS_MASK] & HEADER_MASK);
}

/* The info of the runtime's entries. The references follow the header; the rest is raw. */
static inline Info builtin_info(Label *label, Word size, Word references) {
    return (Info){.label = label,
                  .kind = KIND_BUILTIN,
                  .size = (uint8_t)size,
                  .references = (uint8_t)references};
}

/* Copies upwards, and at least COPY_OVERRUN words whatever the count, which spares most copies a
 * loop. They go one at a time, as a wider load or store would stall on its narrow neighbours. */
enum { COPY_OVERRUN = 4 };
IN_LOOP void copy_words(Word *to, const volatile Word *from, Word count) {
    for (Word i = 0; i < COPY_OVERRUN; i++)
        to[i] = from[i];
    for (Word i = COPY_OVERRUN; RARELY(i < count); i++)
        to[i] = from[i];
}

static inline Word *floor_of(const Machine *machine) {
    return (Word *)machine->registers.floor;
}

static inline Word *true_floor(const Machine *machine) {
    return floor_of(machine) == machine->stack.mark ? machine->stack.hidden_floor
                                                    : floor_of(machine);
}

static inline Word frame_entry(const Word *floor) {
    return floor[FRAME_ENTRY - FRAME_SIZE];
}

/* Gives the new top of the stack. */
static inline Word *push_frame(Machine *machine, Word *sp, Word entry, Word first, Word second) {
    sp[FRAME_M] = first;
    sp[FRAME_E] = second;
    sp[FRAME_FLOOR] = machine->registers.floor;
    sp[FRAME_ENTRY] = entry;
    machine->registers.floor = (Word)(sp + FRAME_SIZE);
    return sp + FRAME_SIZE;
}

/* For labels, which have no need of heap_remember: each use advances hp, so there is room. */
static inline void remember(Machine *machine, Word entry) {
    machine->spaces.remembered.items[machine->spaces.remembered.count++] = (uint32_t)entry;
}

static inline bool pieces_lack(const Machine *machine, ptrdiff_t count) {
    return machine->piece && machine->pieces_end - machine->piece < count;
}

/* For labels: on to the label of self, and back to the machine's loop. */
#define ENTER_SELF GO(info_of(heap, self)->label)
#define LEAVE(event) return (lamc_bounce(heap, NULL, hp, sp, self, m, e), event)
#define HEAP_IS_FULL RARELY(hp > machine_of(heap)->registers.limit)

/* machine.c: notes the counters, and whether they have wrapped since they were last noted. */
void machine_note_counts(Machine *machine, Word m, Word e);
Engine *machine_start(Machine *machine);

/* heap.c. Those that give NULL or false have run out of memory. */
Machine *heap_open(size_t max_memory, Word statics_end);
void heap_close(Machine *machine);
size_t heap_round(size_t words);
Word *heap_map(Word *place, size_t words);
Word *heap_remap(Word *old, size_t old_words, size_t words);
size_t heap_bytes(const Machine *machine);
bool heap_fits(const Machine *machine, Word old_words);
bool heap_reach(Machine *machine, Word old_words);
void heap_trim(Machine *machine, Word old_words);
void heap_release(Machine *machine, Word touched_end);
bool heap_remember(Spaces *spaces, Word entry);
bool heap_renew_nursery(Machine *machine);

/* stack.c */
enum { STACK_GAP = 32 }; /* the mark is put at least so far under the top */
bool stack_reserve(Machine *machine, size_t words);
void stack_hide(Machine *machine, Word *mark);
void stack_reveal(Machine *machine);
void stack_lower_mark(Machine *machine);
Word stack_arguments(const Machine *machine);
LABEL(stack_dig);

/* collector.c, compactor.c and verify.c. The roots are the stack and the register self. */
bool collect(Machine *machine);
bool compact(Machine *machine);
void verify_heap(Machine *machine);

/* environment.c */
void environment_install(Word *heap);
void environment_install_thunk(Word *heap, Word address);
void environment_review(Machine *machine);
LABEL(environment_fold);

/* renaming.c */
void renaming_install(Word *heap);

/* backtrack.c */
void backtrack_install(Word *heap);
LABEL(backtrack_abstraction);
LABEL(backtrack_byte);

/* input.c */
enum { INPUT_STATIC_WORDS = 2 + 3 * 510, UNREAD_SIZE = 3 };
void input_install(Machine *machine, Word address);
bool input_read(Machine *machine, Word unread, Word next);

/* walker.c: writes the entry of a closed plan, in at most EVALUATED_SIZE words. */
void walker_install(Word *heap);
void walker_entry(Machine *machine, Word address, uint32_t plan);

/* stepwise.c: the entry is that of a closed term, whose label may be NULL. */
enum { STEP_SIZE = 3 };
void stepwise_install(Word *heap);
bool stepwise_entry(Machine *machine, Word address, const CodeTable *table, Step *label);
void stepwise_close(Machine *machine);
Event stepwise_run(Machine *machine);

#endif

/* The state of a running machine, and what the parts of the runtime's core ask of each other. */
#ifndef LAMC_RUNTIME_MACHINE_H
#define LAMC_RUNTIME_MACHINE_H

#include "jit/plan.h"
#include "jit/sampler.h"
#include "jit/tiering.h"
#include "runtime/abi.h"
#include "runtime/heap.h"

/* It lies at the start of the heap. */
typedef struct {
    Storage storage;
    uintptr_t exits[RUNTIME_SYMBOLS]; /* the runtime's addresses, for code that holds none */
    Engine engine;

    /* Fused code counts c2 as m, and c3 as e, and leaves c1 and c3 to be derived. */
    Counts counts;
    Piece *piece, *pieces_end;

    Word link;                                /* CHAIN_LINK, or 0 in a program without counts */
    Word slots[MAX_CAPTURES + 2 * MAX_ARITY]; /* the walker's current renaming */
    Plans plans;
    Jit jit;
    Sampler sampler;

    const uint8_t *input, *input_end;
    bool input_ended;
    Word input_elements; /* the address of the static bits and bytes */

    ARRAY(const char *) binders; /* their names */
    EngineOptions options;
    Outcome state;
    bool finished;               /* the last c3 has been made, though perhaps past the step limit */
    bool stepwise, backtracking; /* -O0, and its phase */
    Word uncounted_arguments;
    struct StepTable *step_tables;      /* a list */
    const struct StepTable *step_table; /* of the code that is running */
    Word on_trial, *reviewed;           /* a list of thunks' infos, and where its review goes on */
} Machine;

/* The addresses of the runtime's own infos. Those with a range are indexed by a number. */
enum {
    INFO_MEMO = INFO_COSTLY + INFO_SIZE,
    INFO_CONSTANT = INFO_MEMO + INFO_SIZE,
    INFO_RENAMING = INFO_CONSTANT + INFO_SIZE,
    INFO_UNREAD = INFO_RENAMING + INFO_SIZE,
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

/* The info of the runtime's entries. The references follow the header; the rest is raw. */
static inline Info builtin_info(Label *label, Word size, Word references) {
    return (Info){.label = label,
                  .kind = KIND_BUILTIN,
                  .size = (uint8_t)size,
                  .references = (uint8_t)references};
}

static inline bool pieces_lack(const Machine *machine, ptrdiff_t count) {
    return machine->piece && machine->pieces_end - machine->piece < count;
}

/* For labels: on to the label of self, and back to the machine's loop. */
#define ENTER_SELF GO(info_of(heap, self)->label)
#define LEAVE(event) return (lamc_bounce(heap, NULL, hp, sp, self, m, e), event)
#define HEAP_IS_FULL RARELY(hp > storage_of(heap)->registers.limit)

/* machine.c: notes the counters, and whether they have wrapped since they were last noted. */
void machine_note_counts(Machine *machine, Word m, Word e);
Engine *machine_start(Machine *machine);

/* load.c: installs the infos and static entries of code that lies where it can run. Gives false
 * when memory runs out. */
bool load_native(Machine *machine, const Native *native, const uint8_t *code, Origin origin);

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
LABEL(backtrack_dig);

/* input.c */
enum { INPUT_STATIC_WORDS = 2 + 3 * 510, UNREAD_SIZE = 3 };
void input_install(Machine *machine, Word address);
LABEL(input_cell);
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

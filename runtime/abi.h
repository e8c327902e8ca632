/* All that generated code knows of the runtime.
 *
 * The paper's machine copies a code at each exponential step. Here a code is a position in the
 * initial term, which has become a label, with a renaming: the locations of its free variables.
 * The two together are an entry, which lives on the heap. An exponential step jumps to an entry's
 * label, and the arguments wait on a stack. The trade calls this push/enter, and an entry a
 * closure.
 *
 * A reference is one word, and the rest are rows of words. A colon parts a word's high and low
 * bits.
 *
 *     reference   | chain's length : address |
 *     entry       | 0 : info | reference | reference | ...
 *     memoized    | address of the value : info | cost in e : cost in m |
 *     frame       | m | e | floor | thunk to memoize |       on the stack
 */
#ifndef LAMC_RUNTIME_ABI_H
#define LAMC_RUNTIME_ABI_H

#include <stddef.h>
#include <stdint.h>

/* ---- Entries ---- */

/* The heap is an array of words, and an address is an index into it. */
typedef uint64_t Word;

/* Passing a variable as an argument would make an entry whose code is that variable, and such
 * entries form chains. A reference stands for a whole chain: the address of its end, and above that
 * its length. Using the reference counts one exponential step for each link, and one more. */
#define CHAIN_SHIFT 31
#define CHAIN_LINK ((Word)1 << CHAIN_SHIFT)
#define ADDRESS_MASK (CHAIN_LINK - 1)

/* An entry's first word is its header, whose low half is the address of its Info. */
#define HEADER_SHIFT 32
#define HEADER_MASK (((Word)1 << HEADER_SHIFT) - 1)

enum {
    MAX_ARITY = 16, /* binders that one label takes at once */
    MAX_CAPTURES =
        24, /* locations in one entry; with more it is wide, and holds a shared renaming */
    MAX_STEP_POSITIONS = 32, /* positions that one label of -O0 runs through */
    KEPT_VARIABLES =
        MAX_CAPTURES + 1, /* enough of a code's free variables to tell that it is wide */

    /* The sizes of entries, in words. A memoized entry is costly if its cost needs two words. */
    RENAMING_SIZE = 5,
    CONSTANT_SIZE = 2,
    EVALUATED_SIZE = 2,
    COSTLY_SIZE = 3
};

/* The words of a repetition: one entry for f (f (... end)), where f is an open variable. The number
 * of f's is in the header's high half. Then come the references of end and of f, the level of f,
 * and the cost of the whole in e and m. */
enum { REPEAT_END = 1, REPEAT_CHAIN, REPEAT_LEVEL, REPEAT_COST, REPEAT_SIZE };

/* ---- The stack ---- */

/* A frame separates the arguments of the running code from those below. The floor is where the
 * running code's arguments start, just above the top frame, and each frame keeps the floor before
 * it. An update frame waits for the value of a thunk, and has the counters of when that began. */
enum { FRAME_M, FRAME_E, FRAME_FLOOR, FRAME_ENTRY, FRAME_SIZE };

/* Any other frame is part of the paper's frame, and has one of these tags in place of a thunk.
 * In place of the counters it has the numbers of abstractions and applications that are open. */
enum { FRAME_BOTTOM, FRAME_ARGUMENTS, FRAME_ABSTRACTIONS, FRAME_TAGS };
enum { FRAME_DEPTH = FRAME_M, FRAME_NESTING = FRAME_E };

/* ---- Labels ---- */

/* Why a label has returned to the machine's loop. */
typedef enum {
    EVENT_JUMP,    /* to the register `next`, where the C compiler has no tail calls */
    EVENT_COLLECT, /* the heap is full */
    EVENT_HOOK,    /* the machine's hooks have work to do */
    EVENT_FULL,    /* the buffer for the normal form is full */
    EVENT_INPUT,   /* the input has run out */
    EVENT_PAUSE,   /* a step of -O0 cannot go on by itself */
    EVENT_DONE
} Event;

/* A label runs the entry `self`. Entries are allocated at hp, the stack grows up at sp, and m and e
 * count the multiplicative and exponential steps. A label ends by jumping to another with GO. */
#define LABEL(name) Event name(Word *heap, Word hp, Word *sp, Word self, Word m, Word e)
typedef LABEL(Label);

/* A step is the function of -O0 for some positions in a row. Its state is in the Registers, and it
 * ends by jumping to another with STEP_TO. */
#define STEP(name) Event name(Word *heap)
typedef STEP(Step);

/* The labels and functions at the end of this file. Code from lamc's own emitter holds no address,
 * so it finds them by these numbers in a table of imports. */
typedef enum {
    SYMBOL_COLLECT,
    SYMBOL_UNDERFLOW,
    SYMBOL_BACKTRACK,
    SYMBOL_PAUSE,
    SYMBOL_EXTEND,
    SYMBOL_FIND,
    SYMBOL_APPLICATION,
    SYMBOL_ABSTRACTION,
    SYMBOL_VARIABLE,
    SYMBOL_MUST_PAUSE,
    RUNTIME_SYMBOLS
} RuntimeSymbol;

/* The first words of the heap. The registers from hp on are only up to date while no label runs. */
typedef struct {
    Word limit; /* when hp passes it, a label jumps to lamc_collect */
    Word floor; /* a pointer into the stack */
    Word hp, self, m, e;
    Word *sp;
    union {
        Label *next;
        Step *next_step;
    };
    uintptr_t imports[RUNTIME_SYMBOLS];
} Registers;

enum { AT_LIMIT, AT_FLOOR }; /* the addresses of the first two */

/* The heap limit is the only check that a label makes. But the collector must run in time to look
 * at the clock, make room on the stack, and shorten chains before they overflow. So a label
 * advances hp by at least one word, unless it allocates nothing, shrinks the stack and adds at most
 * FREE_LINKS. */
enum {
    HEAP_SLACK = 8192,    /* words that a label may allocate after it has seen hp <= limit */
    STACK_PER_WORD = 8,   /* words that it may push for each word that it advances hp by */
    LINKS_PER_WORD = 256, /* links that it may add to a chain, likewise */
    FREE_LINKS = 64
};

/* ---- Infos ---- */

typedef enum {
    KIND_FUNCTION,  /* is a weak head normal form, or a fixed few steps from one */
    KIND_KNOT,      /* a function applied to itself; its `self` is a reference with a chain */
    KIND_THUNK,     /* has work to do before its weak head normal form, and may be memoized */
    KIND_EVALUATED, /* a thunk that has been memoized */
    KIND_PARTIAL,   /* a function with too few arguments */
    KIND_TABLE,     /* code that has no label of its own, and is run from its table */
    KIND_BUILTIN    /* any other entry of the runtime */
} Kind;

/* What all the entries of one code have in common: the trade's info table. */
typedef struct {
    Label *label;
    Word shape;
    union {
        Word m;         /* of a constructor, with e: what it costs to select a branch */
        Word credit;    /* of a thunk: its entries are memoized unless this is 0 */
        Word survivors; /* of a memoized thunk: how many the collector has found alive */
    };
    union {
        Word e;
        Word next_on_trial; /* of a thunk: the next in the list of codes that are on trial */
        Word stage;         /* of a memoized thunk: which trial its code is in */
    };
    uint8_t kind, size;
    uint8_t references; /* so many words after the header are references, and the rest is raw */
    uint8_t arity;
    uint32_t binders; /* the index of its first binder's name in the machine's list */
} Info;

/* The size of an info, and where its fields are, in words. */
enum {
    INFO_SIZE = sizeof(Info) / sizeof(Word),
    FIELD_SHAPE = offsetof(Info, shape) / sizeof(Word),
    FIELD_M = offsetof(Info, m) / sizeof(Word),
    FIELD_E = offsetof(Info, e) / sizeof(Word),
    FIELD_CREDIT = FIELD_M
};

/* A thunk has three infos in a row. It is made with the first. When it is entered, it gets the
 * third if its code memoizes. If not it gets the second, which notices a second use. */
enum { INFO_USED = INFO_SIZE, INFO_EVALUATED = 2 * INFO_SIZE, THUNK_INFO_SIZE = 3 * INFO_SIZE };

/* Each code tries out whether memoizing pays; see environment.c. Its credit is then set to 0, or to
 * endless. During the trial it counts down from a huge number, to tell how many thunks there were.
 */
#define TRIAL_CREDIT ((Word)1 << 61)
#define ENDLESS_CREDIT ((Word)1 << 63)

/* A shape lets a label recognize an entry without entering it. A constructor is a code of the form
 * \a1...\an. ai f1 ... fk, as in Scott's encoding, and its entry holds the fields f1 to fk. */
#define SHAPE(arity, selected, fields) ((Word)(arity) << 16 | (Word)(selected) << 8 | (fields))
enum { SHAPE_NONE, SHAPE_EVALUATED, SHAPE_OPEN, FIRST_CONSTRUCTOR_SHAPE };

/* The fixed addresses at the start of the heap, after the machine's state. */
enum {
    INFO_OPEN = 208, /* of a variable whose abstraction the machine has gone under */
    INFO_REPEAT = INFO_OPEN + INFO_SIZE,
    AT_SPILLS = 798,    /* for the variables that lamc's own emitter has no register for */
    PROGRAM_BASE = 1024 /* where a term's infos and static entries start */
};

/* ---- Compiled terms ---- */

/* The runtime makes an Info of each of these, at its address. */
typedef struct {
    union {
        Label *label;
        Step *step;
        Word offset; /* of the label in the image's machine code, if it has that */
    };
    Word address, kind, size, references, arity, binders, shape, m, e;
    Word position; /* of its code in the table */
    Word body;     /* the code generator's own number for it */
} Descriptor;

/* The code of a term, or of one of the JIT's blocks, and what it needs in the heap before it runs.
 * A static entry is one that refers to nothing made at run time. Names are indices into the
 * table's. At -O0 there is only one descriptor, with the first step. */
typedef struct {
    Word root; /* the static entry of a whole term, or the info of a block */
    Word end;  /* the first address after the infos and static entries */
    const Descriptor *descriptors;
    Word descriptor_count;
    const Word *statics; /* for each static entry: its address, its size, its words */
    Word static_words;
    const Word *binders; /* their names */
    Word binder_count;
    const Word *constants; /* for each free variable: its name, its address */
    Word constant_count;
    const uint8_t *code; /* from lamc's own emitter, or NULL; it starts with the entry trampoline */
    Word code_size;
} Image;

/* Every field is one word, so that an emitter needs no layout. */
typedef struct {
    Word level;      /* 0, 1 or 2 */
    Word has_counts; /* 0 under --no-counts */
    Word term_count;
    const Image *terms;     /* their code, or NULL if the terms stay as tables */
    const uint32_t *packed; /* with the names: the code tables, as in frontend/packed_terms.h */
    const char *names;
    Word names_size;
    const uint8_t *rest; /* what followed the term in a BLC file, which --io reads first */
    Word rest_size;
    const uint32_t *definitions; /* one more packed table (frontend/definitions.h), or NULL */
    const char *defined_names;
    Word defined_names_size;
} CompiledProgram;

/* The whole of a compiled program's main function, in each of the two runtimes. The names carry the
 * version of this file, so that an object from another release of lamc fails to link. */
#define lamc_main lamc_needs_the_runtime_of_abi_version_3
#define lamc_small_main lamc_needs_the_small_runtime_of_abi_version_3
int lamc_main(const CompiledProgram *compiled, int argc, char **argv);
int lamc_small_main(const CompiledProgram *compiled, int argc, char **argv);

/* ---- The runtime's labels and functions ---- */

/* Collects garbage, and enters self again. */
LABEL(lamc_collect);

/* For an abstraction with fewer arguments than binders: memoizes it, or goes under it. */
LABEL(lamc_underflow);

/* The label of open variables and constants: c3, and then backtracking. */
LABEL(lamc_backtrack);

/* A shared renaming maps keys to locations. Keys grow from the outermost variable inwards, and 0 is
 * the empty renaming. The extended one is `node`, where the caller has allocated RENAMING_SIZE. */
void lamc_extend(Word *heap, Word node, Word renaming, Word key, Word location);
Word lamc_find(const Word *heap, Word renaming, Word key);

/* The transitions of -O0, by the code that they meet: c1; m or c2; e or c3. The last gives the step
 * to jump to, which after an e is that of the variable's entry, and otherwise lamc_pause. */
void lamc_application(Word *heap, Word argument, Step *step);
void lamc_abstraction(Word *heap, Word position);
Step *lamc_variable(Word *heap, Word position);

/* Between two steps in a row: whether the machine's loop is needed, as for a full heap. If so, the
 * loop will go on with the given step. */
Word lamc_must_pause(Word *heap, Word position, Step *step);
STEP(lamc_pause);

/* Saves the registers, for a label that returns to the machine's loop. */
static inline Event lamc_bounce(Word *heap, Label *next, Word hp, Word *sp, Word self, Word m,
                                Word e) {
    Registers *registers = (Registers *)heap;
    registers->next = next;
    registers->hp = hp;
    registers->sp = sp;
    registers->self = self;
    registers->m = m;
    registers->e = e;
    return EVENT_JUMP;
}

/* A jump is a tail call. Where the compiler does not guarantee one, the machine's loop makes it. */
#if defined(__has_attribute) && !defined(__wasm__)
#if __has_attribute(musttail)
#define GO(label) __attribute__((musttail)) return (label)(heap, hp, sp, self, m, e)
#define STEP_TO(step)                                                                              \
    do {                                                                                           \
        __attribute__((musttail)) return (step)(heap);                                             \
    } while (0)
#endif
#endif
#ifndef GO
#define GO(label) return lamc_bounce(heap, label, hp, sp, self, m, e)
#define STEP_TO(step) return (((Registers *)heap)->next_step = (step), EVENT_JUMP)
#endif

#define LABEL_OF(info) (((const Info *)(heap + (info)))->label)
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#define NOINLINE __attribute__((noinline))
#define HIDDEN __attribute__((visibility("hidden")))

#endif

/* How entries, infos and frames lie in memory. docs/architecture.md draws them. */
#ifndef LAMC_RUNTIME_LAYOUT_H
#define LAMC_RUNTIME_LAYOUT_H

#include <stdint.h>

typedef uint64_t Word;

/* The heap is an array of words, and an address is an index into it. A reference is an address
 * with, above it, the length of the chain of variables that leads there. Using a variable whose
 * location is that reference takes the length plus one exponential steps. */
#define CHAIN_SHIFT 31
#define CHAIN_LINK ((Word)1 << CHAIN_SHIFT)
#define ADDRESS_MASK (CHAIN_LINK - 1)

/* An entry starts with a header. Its low half is the address of an Info. */
#define HEADER_SHIFT 32
#define HEADER_MASK (((Word)1 << HEADER_SHIFT) - 1)

enum {
    MAX_ARITY = 16,                    /* binders that one label takes at once */
    MAX_CAPTURES = 24,                 /* a renaming with more variables is shared, not copied */
    KEPT_VARIABLES = MAX_CAPTURES + 1, /* of a set: enough to tell that it has too many */
    MAX_STEPS = 32,                    /* positions that one label of -O0 runs through */
    HEAP_SLACK = 8192, /* words that a label may allocate once it has seen hp <= limit */

    /* The heap limit is the only check that code makes. So a label advances hp by at least one
     * word, and by one for so many words of stack or links of chain that it adds. That brings
     * every loop to the collector, which keeps room for both. A label is exempt if it allocates
     * nothing, shrinks the stack, and adds at most FREE_LINKS. */
    STACK_PER_WORD = 8,
    LINKS_PER_WORD = 256,
    FREE_LINKS = 64,

    PROGRAM_BASE = 1024, /* where a term's infos and static entries start */
    RENAMING_SIZE = 5,
    CONSTANT_SIZE = 2,

    /* A memoized entry has its value in the header's high half. Then comes its cost: in m and in e
     * as the low and high half of one word or, where that is too little, as a word each. */
    EVALUATED_SIZE = 2,
    COSTLY_SIZE = 3
};

/* The entry of f (f (... x)), as the argument of an open variable f. The number of f is in the
 * header's high half, and of f's reference only the chain counts. */
enum { REPEAT_END = 1, REPEAT_CHAIN, REPEAT_LEVEL, REPEAT_COST, REPEAT_SIZE };

/* A frame lies on the stack under the arguments that belong to the code above it. */
enum { FRAME_M, FRAME_E, FRAME_FLOOR, FRAME_ENTRY, FRAME_SIZE };

/* What a frame has in place of the entry to update. */
enum { FRAME_BOTTOM, FRAME_ARGUMENTS, FRAME_ABSTRACTIONS, FRAME_TAGS };

/* Why code has returned to the machine's loop. */
typedef enum {
    EVENT_JUMP,
    EVENT_COLLECT,
    EVENT_COMPILE,
    EVENT_SAMPLED,
    EVENT_FULL,
    EVENT_INPUT,
    EVENT_DONE
} Event;

/* A label runs the entry `self`. The stack grows up to sp, and entries are allocated at hp. */
#define LABEL(name) Event name(Word *heap, Word hp, Word *sp, Word self, Word m, Word e)
typedef LABEL(Label);

/* The first words of the heap. */
typedef struct {
    Word limit;
    Word floor; /* the stack's arguments reach from here to sp */
    Word hp, self, m, e;
    Word *sp;
    Label *next;
} Registers;

/* The addresses of those that generated code uses. */
enum { AT_LIMIT, AT_FLOOR };

/* What all the entries of one code have in common. */
typedef struct {
    Label *label;
    Word shape;
    union {
        Word m;         /* of a constructor, with e: what selecting costs */
        Word credit;    /* of a thunk: unless it is 0, each is memoized and takes one */
        Word survivors; /* of a memoized thunk: how many the collector has found alive */
    };
    union {
        Word e;
        Word next_on_trial; /* of a thunk */
        Word stage;         /* of a memoized thunk: how far its code's trials have come */
    };
    uint8_t kind, size, references, arity;
    uint32_t binders;
} Info;

enum { INFO_SIZE = sizeof(Info) / sizeof(Word) };

/* The runtime's infos that generated code names. The machine's state lies before them. */
enum { INFO_OPEN = 192, INFO_REPEAT = INFO_OPEN + INFO_SIZE };

/* A thunk has three infos in a row, one for each state that it can be in. */
enum { INFO_SPENT = INFO_SIZE, INFO_EVALUATED = 2 * INFO_SIZE, THUNK_INFO_SIZE = 3 * INFO_SIZE };

/* The credit that a code gets for a trial, and once it memoizes for good. Neither runs out. */
#define TRIAL_CREDIT ((Word)1 << 61)
#define ENDLESS_CREDIT ((Word)1 << 63)

/* A constructor is \a1...\an. ai f1 ... fk, where its entry holds the references f1 to fk. */
#define SHAPE(arity, selected, fields) ((Word)(arity) << 16 | (Word)(selected) << 8 | (fields))
enum { SHAPE_NONE, SHAPE_EVALUATED, SHAPE_OPEN, FIRST_CONSTRUCTOR_SHAPE };

typedef enum {
    KIND_FUNCTION, /* costs next to nothing up to its weak head normal form */
    KIND_KNOT,     /* a function applied to itself: self keeps its chain */
    KIND_THUNK,    /* may be worth memoizing */
    KIND_EVALUATED,
    KIND_PARTIAL, /* a function, then too few arguments as they lie on the stack */
    KIND_WALKED,
    KIND_BUILTIN
} Kind;

/* The runtime makes an Info of each. The binders are an index into the Image's, and the body is
 * for codegen/profile.h. */
typedef struct {
    Label *label;
    Word address, kind, size, references, arity, binders, shape, m, e, body;
} Descriptor;

/* What lowered code puts in the heap before it runs. Names are indices into its table's. */
typedef struct {
    Word root; /* the static entry of a whole term, or the info of a block */
    Word end;  /* of the addresses that the infos and static entries take */
    const Descriptor *descriptors;
    Word descriptor_count;
    const Word *statics; /* for each entry: its address, its size, its words */
    Word static_words;
    const Word *binders; /* names */
    Word binder_count;
    const Word *constants; /* for each: its name, its address */
    Word constant_count;
} Image;

#define RARELY(condition) __builtin_expect(!!(condition), 0)

#endif

/* The lowered form: lamc's intermediate representation, which `--emit ir` prints.
 *
 * A unit is a list of symbols: labels, made of simple instructions on words, and constant arrays.
 * All that concerns the machine has been decided by now, so an emitter only translates each
 * instruction. `if`s nest. Most end in a jump of their own, and a few rejoin the code after them.
 */
#ifndef LAMC_CODEGEN_LOWER_UNIT_H
#define LAMC_CODEGEN_LOWER_UNIT_H

#include "base/pool.h"
#include "codegen/lowering.h"
#include "frontend/code.h"

/* A label's variables: its registers, then the temporaries that it assigns. */
enum {
    VARIABLE_NONE,
    VARIABLE_SYMBOL,
    VARIABLE_HP,
    VARIABLE_SP, /* as a number of bytes; only OP_ADJUST_SP changes it */
    VARIABLE_SELF,
    VARIABLE_M,
    VARIABLE_E,
    FIRST_TEMPORARY
};

/* The constants of runtime/abi.h that an operand can show by name. */
typedef enum {
    NAMED_NOTHING,
    NAMED_AT_LIMIT,
    NAMED_AT_FLOOR,
    NAMED_FIELD_SHAPE,
    NAMED_FIELD_M,
    NAMED_FIELD_E,
    NAMED_FIELD_CREDIT,
    NAMED_INFO_USED,
    NAMED_INFO_EVALUATED,
    NAMED_FRAME_M,
    NAMED_FRAME_E,
    NAMED_FRAME_FLOOR,
    NAMED_FRAME_ENTRY
} NamedNumber;

extern const struct NumberName {
    const char *text;
    Word value;
} number_names[];

/* A variable plus a number, the number alone, or the address of the symbol with that number. */
typedef struct {
    uint32_t variable;
    NamedNumber name; /* for readers: a constant that is part of the number */
    Word number;
} Operand;

typedef enum {
    OP_SET,         /* target = a */
    OP_ADD,         /* target = a + b */
    OP_SUBTRACT,    /* target = a - b */
    OP_AND,         /* target = a & b */
    OP_OR,          /* target = a | b */
    OP_SHIFT_RIGHT, /* target = a >> b, which is a number */
    OP_SHIFT_LEFT,  /* target = a << b, likewise */
    OP_LOAD,        /* target = heap[a] */
    OP_STORE,       /* heap[a] = b */
    OP_STACK_LOAD,  /* target = sp[a] */
    OP_STACK_STORE, /* sp[a] = b */
    OP_ADJUST_SP,   /* sp += a */

    /* Each compares a with b, unsigned, for the TestReason in `detail`. What follows up to OP_ELSE
     * or OP_END is conditional. */
    OP_IF_EQUAL,
    OP_IF_UNEQUAL,
    OP_IF_AT_MOST,
    OP_IF_ABOVE,
    OP_ELSE,
    OP_END,

    /* OP_CONTINUE ends a path by going back to the label's OP_LOOP. Only the temporaries below
     * OP_LOOP's `detail` keep their values on the way. */
    OP_LOOP,
    OP_CONTINUE,

    OP_JUMP,      /* to the label or step a; ends a path */
    OP_DISPATCH,  /* likewise, to the label of the info at a */
    OP_ARGUMENTS, /* a and b come first among the arguments of the next call */
    OP_CALL,      /* target = the runtime's function `detail`, of the heap, a and b */
    OP_POSITION,  /* the code at position `detail` starts here, and is jumped to */
    OP_NOTE       /* for readers: what follows is the code at position `detail` */
} Op;

enum { MAX_IF_DEPTH = 64 };

/* Why a label tests something. Those up to TEST_GUARD seldom hold, and their branch ends a path. */
typedef enum {
    TEST_HEAP_FULL,
    TEST_TOO_FEW_ARGUMENTS,
    TEST_GUARD, /* an assumption of a hot label has failed */
    TEST_ENOUGH_ARGUMENTS,
    TEST_MEMOIZES,
    TEST_EVALUATED,
    TEST_CASE,
    TEST_REPETITION,
    TEST_LAST_ARGUMENT
} TestReason;

/* For readers: what an instruction does for the machine. The code or the binder that it concerns is
 * at the position in `detail`. */
typedef enum {
    REMARK_NONE,
    REMARK_CHAIN,
    REMARK_COST,
    REMARK_TAKE,
    REMARK_CAPTURED,
    REMARK_NEW_ENTRY,
    REMARK_FIELD,
    REMARK_PUSH,
    REMARK_ENTER
} Remark;

typedef enum { ABOUT_NOTHING, ABOUT_CODE, ABOUT_BINDER } RemarkSubject;

typedef struct {
    Op op;
    uint32_t target, detail;
    uint8_t remark, about;
    bool is_subexpression; /* only the next instruction uses the target, and only once */
    Operand a, b;
} Instruction;

typedef enum {
    TYPE_LABEL,
    TYPE_STEP,
    TYPE_FUNCTION, /* of the runtime */
    TYPE_TEXT,     /* this and those after it are arrays */
    TYPE_BYTES,
    TYPE_NATIVE, /* bytes that hold machine code */
    TYPE_NODES,
    TYPE_WORDS,
    TYPE_DESCRIPTORS,
    TYPE_IMAGES,
    TYPE_PROGRAM
} SymbolType;

typedef struct {
    const char *role; /* what it is for; an array's name starts with it */
    uint32_t part;
    Position position;
    SymbolType type;

    /* Of a function: its parameters after the heap, and whether it gives a word. */
    uint32_t parameters;
    bool has_result;

    /* Of a label or step. */
    uint32_t variables;
    const CodeTable *table;
    const Instruction *instructions;

    /* The count is of instructions, or of an array's elements or fields, and is never 0. A field is
     * a word of a structure, in the order of its members. Text has a zero byte after its count. */
    size_t count;
    const void *bytes;
    const Operand *fields;
} Symbol;

/* The first symbols are the RuntimeSymbols of runtime/abi.h. An array refers only to the symbols
 * before it. The unit lives in a pool, whose owner catches the jump when memory runs out. */
typedef struct Unit {
    Pool *pool;
    LowerOptions options;
    bool small_runtime; /* which of the two its program starts */
    ARRAY(Symbol) symbols;
    ARRAY(Instruction) instructions; /* of the label that is being lowered */
    ARRAY(uint32_t) mentions;        /* by variable, while subexpressions are found */
    ARRAY(bool) needed;              /* by variable, while dead assignments are dropped */

    /* If this is set, it gets each label as soon as that is defined, and no instruction is kept. */
    void (*emit_label)(struct Unit *unit, size_t symbol);
} Unit;

typedef ARRAY(Operand) Fields;

/* The field for one member of a structure whose fields start at `words`. */
#define FIELD(words, Type, member) (words)[offsetof(Type, member) / sizeof(Word)]

static inline Operand number(Word value) {
    return (Operand){.number = value};
}

static inline Operand variable(uint32_t index) {
    return (Operand){.variable = index};
}

static inline Operand plus(Operand operand, Word more) {
    operand.number += more;
    return operand;
}

static inline Operand plus_named(Operand operand, NamedNumber name) {
    return (Operand){operand.variable, name, operand.number + number_names[name].value};
}

static inline Operand named(NamedNumber name) {
    return plus_named(number(0), name);
}

static inline Operand symbol_address(size_t symbol) {
    return (Operand){VARIABLE_SYMBOL, .number = symbol};
}

static inline bool is_code(const Symbol *symbol) {
    return symbol->type == TYPE_LABEL || symbol->type == TYPE_STEP;
}

static inline bool is_test(Op op) {
    return op >= OP_IF_EQUAL && op < OP_ELSE;
}

static inline bool is_rare(const Instruction *test) {
    return test->detail <= TEST_GUARD;
}

/* Gives up, as when memory runs out, if the pool's budget says that the work is to stop. */
static inline void give_up_if_stopped(Pool *pool) {
    if (pool->budget.stopped && pool->budget.stopped())
        pool_exhausted(pool);
}

/* Adds the runtime's symbols to a unit that has only its pool and options. */
void unit_start(Unit *unit);

/* Gives the number of a new label or step. */
size_t unit_declare(Unit *unit, SymbolType type, const char *role, const CodeTable *table,
                    Position position);

/* Instructions are added one by one, and then made the definition of a declared symbol. */
void unit_emit(Unit *unit, Instruction instruction);
void unit_define(Unit *unit, size_t symbol, uint32_t variables);

/* Each adds an array, and gives its address, or 0 if it is empty. The first takes so many elements
 * as they lie in memory, and the second words that may be the addresses of symbols. The memory must
 * outlive the unit. */
Operand unit_bytes(Unit *unit, SymbolType type, const char *role, const void *bytes, size_t count);
Operand unit_fields(Unit *unit, SymbolType type, const char *role, const Fields *fields);

/* The size of an array that has bytes. */
size_t unit_array_size(const Symbol *array);

/* The name of the CompiledProgram, the one symbol beside main that an object exports. */
#define PROGRAM_SYMBOL "lamc_program"

typedef struct {
    char text[48];
} SymbolName;

SymbolName unit_symbol_name(const Unit *unit, size_t symbol);

/* A large unit is compiled in parts. In place of a part's number, this is all of them as one. */
#define UNIT_WHOLE ((size_t)-1)

static inline bool unit_part_defines(const Unit *unit, size_t part, size_t symbol) {
    return symbol >= RUNTIME_SYMBOLS &&
           (part == UNIT_WHOLE || unit->symbols.items[symbol].part == part);
}

#endif

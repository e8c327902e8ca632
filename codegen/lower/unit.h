/* The lowered form: labels of simple instructions on words, and constant data. Everything about
 * the machine has been decided here, and an emitter only spells it. */
#ifndef LAMC_CODEGEN_LOWER_UNIT_H
#define LAMC_CODEGEN_LOWER_UNIT_H

#include "base/pool.h"
#include "frontend/code.h"
#include "runtime/layout.h"

/* A label's variables: its registers, then those that it assigns. */
enum {
    VARIABLE_NONE,
    VARIABLE_SYMBOL,
    VARIABLE_HP,
    VARIABLE_SP, /* as a number of bytes; only OP_MOVE changes it */
    VARIABLE_SELF,
    VARIABLE_M,
    VARIABLE_E,
    FIRST_TEMPORARY
};

/* A variable plus a number, the number alone, or the address of the symbol with that number. */
typedef struct {
    uint32_t variable;
    Word number;
} Operand;

typedef enum {
    OP_SET,      /* target = a */
    OP_ADD,      /* target = a + b */
    OP_SUBTRACT, /* target = a - b */
    OP_AND,      /* target = a & b */
    OP_OR,       /* target = a | b */
    OP_SHIFT,    /* target = a >> b, which is a number */
    OP_RAISE,    /* target = a << b, likewise */
    OP_LOAD,     /* target = heap[a] */
    OP_STORE,    /* heap[a] = b */
    OP_PEEK,     /* target = sp[a] */
    OP_POKE,     /* sp[a] = b */
    OP_MOVE,     /* sp += a */

    /* Each compares a with b, unsigned. What follows up to OP_ELSE or OP_END is conditional. If
     * `detail` is RARE, that seldom runs, and ends a path. */
    OP_IF_EQUAL,
    OP_IF_UNEQUAL,
    OP_IF_AT_MOST,
    OP_IF_ABOVE,
    OP_ELSE,
    OP_END,

    /* What follows OP_LOOP may be run again, by OP_REPEAT, which ends a path. Of the temporaries,
     * only those below OP_LOOP's `detail` are carried round. */
    OP_LOOP,
    OP_REPEAT,

    OP_JUMP,      /* to the label a, with the registers; ends a path */
    OP_DISPATCH,  /* likewise, to the label of the info at a */
    OP_ARGUMENTS, /* a and b come first among the arguments of the next call */
    OP_CALL,      /* target = the runtime's function `detail`, of the heap, a and b */
    OP_POSITION,  /* the code at position `detail` starts here, and is jumped to */
    OP_NOTE       /* for readers: what follows is the code at position `detail` */
} Op;

enum { MAX_IF_DEPTH = 64, RARE = 1 };

typedef struct {
    Op op;
    uint32_t target, detail;
    Operand a, b;
} Instruction;

typedef enum {
    SYMBOL_COLLECT,
    SYMBOL_UNDERFLOW,
    SYMBOL_EXTEND,
    SYMBOL_FIND,
    SYMBOL_APPLICATION,
    SYMBOL_ABSTRACTION,
    SYMBOL_VARIABLE,
    SYMBOL_PROCEED,
    RUNTIME_SYMBOLS
} RuntimeSymbol;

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
    TYPE_TERMS,
    TYPE_PROGRAM
} SymbolType;

typedef struct {
    const char *role; /* the start of its name; a label has its position for that */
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

    /* Instructions; or the bytes, nodes or fields of an array, which is never empty. A field is a
     * word of a structure, in the order of its members. Text has a zero byte after its count. */
    size_t count;
    const void *bytes;
    const Operand *fields;
} Symbol;

typedef struct {
    int level;
    bool counts;
} LowerOptions;

/* An array refers only to the symbols before it. The owner opens the pool and catches its jump. */
typedef struct Unit {
    Pool pool;
    LowerOptions options;
    ARRAY(Symbol) symbols;
    ARRAY(Instruction) instructions; /* of the label that is being lowered */
    ARRAY(bool) needed;              /* by its variables */

    /* If set, it gets each label as soon as that is defined, and the instructions are not kept. */
    void (*spell)(struct Unit *unit, size_t symbol);
} Unit;

typedef ARRAY(Operand) Fields;

static inline Operand number(Word value) {
    return (Operand){VARIABLE_NONE, value};
}

static inline Operand variable(uint32_t index) {
    return (Operand){index, 0};
}

static inline Operand plus(Operand operand, Word more) {
    return (Operand){operand.variable, operand.number + more};
}

static inline Operand symbol_address(size_t symbol) {
    return (Operand){VARIABLE_SYMBOL, symbol};
}

static inline bool is_code(const Symbol *symbol) {
    return symbol->type == TYPE_LABEL || symbol->type == TYPE_STEP;
}

/* For the passes. */
void unit_start(Unit *unit);
void unit_emit(Unit *unit, Instruction instruction);

/* A label or step, to be defined later by the instructions emitted since the last definition. */
size_t unit_declare(Unit *unit, SymbolType type, const CodeTable *table, Position position);
void unit_define(Unit *unit, size_t symbol, uint32_t variables);

/* Each gives the array's address, or 0 if it is empty. The memory must outlive the unit. */
Operand unit_bytes(Unit *unit, SymbolType type, const char *role, const void *bytes, size_t count);
Operand unit_fields(Unit *unit, SymbolType type, const char *role, const Fields *fields);

#endif

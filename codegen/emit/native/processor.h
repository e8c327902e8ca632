/* All that lamc's own emitter needs to know of a processor.
 *
 * The shared part decides where each variable lives (allocator.h) and where each piece of code goes
 * (assembler.h). A processor's folder only turns one operation on known places into bytes. For
 * `t = heap[self + 1]` the assembler calls `load` with the register that it has chosen for t, and
 * the address "the heap's register, indexed by self's register plus 1". That becomes
 *
 *     mov rbx, [rdi + 8*rcx + 8]        on x86-64, and two instructions on AArch64.
 *
 * A processor keeps some scratch registers for itself, so that every operation works on any places
 * and any numbers. */
#ifndef LAMC_CODEGEN_EMIT_NATIVE_PROCESSOR_H
#define LAMC_CODEGEN_EMIT_NATIVE_PROCESSOR_H

#include "codegen/emit/native/place.h"
#include "codegen/lower/unit.h"

/* An Operand whose variable has been given its place. It is what the place holds plus the number.
 * With PLACE_NOWHERE it is the number alone, and with PLACE_SYMBOL the address of that symbol. */
typedef struct {
    NativePlace place;
    Word number;
} NativeValue;

/* The word base[index], where the base is the register of the heap or of the machine's stack. */
typedef struct {
    uint8_t base;
    NativeValue index;
} NativeAddress;

/* In the order of the lowered form's tests. A condition's opposite differs in its lowest bit. */
typedef enum { WHEN_EQUAL, WHEN_UNEQUAL, WHEN_AT_MOST, WHEN_ABOVE, WHEN_ALWAYS } JumpCondition;

enum { MOST_CALL_ARGUMENTS = 4 };

/* A call of a function of the runtime, whose first argument is always the heap. */
typedef struct {
    NativeAddress function; /* its word in the table of imports */
    NativeValue arguments[MOST_CALL_ARGUMENTS];
    uint32_t count;
    NativePlace result; /* may be nowhere */
    uint32_t live;      /* the registers, as bits, that must keep their values */
} NativeCall;

/* A distance to a symbol that is open, which means not filled in yet, in the instruction that ends
 * at this offset. */
typedef struct {
    uint32_t end, symbol;
} SymbolReference;

/* The code so far. Its arrays live in the pool. */
typedef struct {
    Pool *pool;
    ARRAY(uint8_t) bytes;
    uint8_t *next; /* where to write; the assembler has made room */
    ARRAY(SymbolReference) references;

    /* A processor may note here what a scratch register holds, to use it again. The assembler sets
     * this to NO_REGISTER wherever a jump lands. */
    uint8_t cached;
} CodeBuffer;

static inline uint32_t code_offset(const CodeBuffer *code) {
    return (uint32_t)(code->next - code->bytes.items);
}

/* Notes that the open distance just written is to this symbol. */
static inline void refer_to_symbol(CodeBuffer *code, Word symbol) {
    POOL_PUSH(code->pool, code->references, (SymbolReference){code_offset(code), (uint32_t)symbol});
}

typedef struct {
    /* Where the C calling convention puts the parameters of a LABEL: the heap, and the others by
     * their variables. */
    uint8_t heap, parameters[FIRST_TEMPORARY];
    uint32_t temporaries; /* the registers, as bits, that the allocator may hand out */
    uint32_t most_bytes;  /* that one instruction of the lowered form can become */

    /* The bytes that a conditional jump can cross, or 0 if it reaches as far as any other jump. */
    uint32_t condition_reach;
    bool has_memory_operands; /* so a load may be left to the instruction that uses it */

    /* A C function that saves the registers of its caller, and calls the label in the register
     * `next` with its own arguments. */
    void (*trampoline)(CodeBuffer *code);

    /* Pads the code up to where a label may start, and gives that offset. */
    uint32_t (*start_label)(CodeBuffer *code);

    /* The operations from OP_SET to OP_SHIFT_LEFT. The target may be the place of a or of b. */
    void (*compute)(CodeBuffer *code, Op op, NativePlace target, NativeValue a, NativeValue b);
    void (*load)(CodeBuffer *code, NativePlace target, NativeAddress address);
    void (*store)(CodeBuffer *code, NativeAddress address, NativeValue value);
    void (*adjust_sp)(CodeBuffer *code, Word words);
    void (*call)(CodeBuffer *code, const NativeCall *call);

    /* A jump's condition is on the comparison just before it, and its distance is left open. */
    void (*compare)(CodeBuffer *code, NativeValue a, NativeValue b);
    void (*jump)(CodeBuffer *code, JumpCondition condition);

    /* These go to the code whose address is in the place, or in the word. */
    void (*jump_to_place)(CodeBuffer *code, NativePlace place);
    void (*jump_to_word)(CodeBuffer *code, NativeAddress address);

    /* Fills in the open distance that ends at `end`. Both offsets count from `start`. Gives false
     * if the instruction cannot reach so far. */
    bool (*patch)(uint8_t *start, uint32_t end, uint32_t target);
} Processor;

#endif

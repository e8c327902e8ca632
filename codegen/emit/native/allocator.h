/* Gives a label's variables their places, in the same pass in which its code is written.
 *
 * A temporary keeps one register from where it is set to its last use, which the order of the
 * instructions tells. One that a loop carries keeps it to the end. In
 *
 *     t0 = sp[-1];  t1 = t0 & ADDRESS_MASK;  t2 = heap[t1];  e = e + t2;
 *
 * t1 takes over the register of t0. When no register is free, a temporary is spilled: it lives in
 * one of the heap's words from AT_SPILLS on, for the whole of its life. */
#ifndef LAMC_CODEGEN_EMIT_NATIVE_ALLOCATOR_H
#define LAMC_CODEGEN_EMIT_NATIVE_ALLOCATOR_H

#include "codegen/emit/native/processor.h"

typedef struct {
    NativePlace place;
    uint32_t uses, last_use; /* the last is the index of an instruction */
} PlacedVariable;

/* It starts as zeros but for the first two. Its array lives in the pool. */
typedef struct {
    const Processor *processor;
    Pool *pool;
    ARRAY(PlacedVariable) variables;
    uint32_t free;    /* registers, as bits */
    uint32_t carried; /* the temporaries below this are carried by the label's loop */
    Word spill;       /* the next free word for spills */
} RegisterAllocator;

void allocator_start_label(RegisterAllocator *allocator, const Symbol *label);

/* Finds the lifetimes in a range of the label's instructions. The first range is the whole label.
 * A later one is a branch that ends a path, where variables that were set before keep their places.
 */
void allocator_start_range(RegisterAllocator *allocator, const Symbol *label, uint32_t first,
                           uint32_t end);

/* The place of a variable that is being set. Gives up, as when memory runs out, if there is none.
 */
NativePlace allocator_place(RegisterAllocator *allocator, uint32_t target);

/* Frees the register of a temporary that is not used after the instruction at this index. */
static inline void allocator_release(RegisterAllocator *allocator, uint32_t name, uint32_t index) {
    PlacedVariable *own = &allocator->variables.items[name];
    if (name >= FIRST_TEMPORARY && own->last_use <= index && own->place.kind == PLACE_REGISTER) {
        allocator->free |= 1u << own->place.base;
        own->last_use = UINT32_MAX;
    }
}

static inline NativeValue allocator_value(const RegisterAllocator *allocator, Operand operand) {
    return (NativeValue){allocator->variables.items[operand.variable].place, operand.number};
}

static inline bool is_load(const Instruction *instruction) {
    return instruction->op == OP_LOAD || instruction->op == OP_STACK_LOAD;
}

#endif

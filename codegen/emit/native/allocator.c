/* Finds lifetimes, and hands out the lowest free register. */
#include "codegen/emit/native/allocator.h"

void allocator_start_label(RegisterAllocator *allocator, const Symbol *label) {
    allocator->variables.count = 0;
    POOL_EXTEND(allocator->pool, allocator->variables, label->variables);
    PlacedVariable *variables = allocator->variables.items;
    variables[VARIABLE_SYMBOL].place.kind = PLACE_SYMBOL;
    for (uint32_t i = VARIABLE_HP; i < FIRST_TEMPORARY; i++)
        variables[i].place = register_place(allocator->processor->parameters[i]);
    allocator->carried = 0;
    allocator->spill = AT_SPILLS;
}

static void keep_register(RegisterAllocator *allocator, NativePlace place) {
    if (place.kind == PLACE_REGISTER)
        allocator->free &= ~(1u << place.base);
}

/* A load's address and a call's first arguments may be read by the next instruction, so they live
 * one longer. */
void allocator_start_range(RegisterAllocator *allocator, const Symbol *label, uint32_t first,
                           uint32_t end) {
    PlacedVariable *variables = allocator->variables.items;
    allocator->free = allocator->processor->temporaries;
    for (uint32_t i = first; i < end; i++) {
        const Instruction *instruction = &label->instructions[i];
        if (instruction->op == OP_LOOP)
            allocator->carried = instruction->detail;
        uint32_t until = i + (is_load(instruction) || instruction->op == OP_ARGUMENTS);
        const uint32_t named[] = {instruction->a.variable, instruction->b.variable,
                                  instruction->target};
        for (size_t j = 0; j < 3; j++) {
            PlacedVariable *own = &variables[named[j]];
            own->uses += first == 0;
            own->last_use = j < 2 ? until : i;
            keep_register(allocator, own->place);
        }
    }
    for (uint32_t i = FIRST_TEMPORARY; i < allocator->carried; i++) {
        variables[i].last_use = UINT32_MAX;
        keep_register(allocator, variables[i].place);
    }
}

NativePlace allocator_place(RegisterAllocator *allocator, uint32_t target) {
    NativePlace *place = &allocator->variables.items[target].place;
    if (place->kind != PLACE_NOWHERE)
        return *place;
    if (allocator->free) {
        *place = register_place((unsigned)__builtin_ctz(allocator->free));
        allocator->free &= allocator->free - 1;
    } else if (allocator->spill < PROGRAM_BASE) {
        *place = memory_place(allocator->processor->heap, NO_REGISTER,
                              (int32_t)(allocator->spill++ * sizeof(Word)));
    } else {
        pool_exhausted(allocator->pool);
    }
    return *place;
}

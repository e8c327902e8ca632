/* Loads the code of -O1 and -O2, runs its labels, and makes the eight counts of their two. */
#include "runtime/fused_mode.h"

#include "runtime/backtrack.h"
#include "runtime/environment.h"
#include "runtime/heap/stack.h"

static void install_fused(Word *heap) {
    uintptr_t *imports = storage_of(heap)->registers.imports;
    imports[SYMBOL_COLLECT] = (uintptr_t)lamc_collect;
    imports[SYMBOL_UNDERFLOW] = (uintptr_t)lamc_underflow;
    imports[SYMBOL_BACKTRACK] = (uintptr_t)lamc_backtrack;
    imports[SYMBOL_EXTEND] = (uintptr_t)lamc_extend;
    imports[SYMBOL_FIND] = (uintptr_t)lamc_find;
    storage_of(heap)->encodes_stack = true;
    environment_install(heap);
    backtrack_install(heap);
}

static void load_descriptor(Word *heap, const Descriptor *descriptor, Label *label,
                            Word first_binder) {
    *info_at(heap, descriptor->address) =
        (Info){.label = label,
               .shape = descriptor->shape,
               .m = descriptor->m,
               .e = descriptor->e,
               .kind = (uint8_t)descriptor->kind,
               .size = (uint8_t)descriptor->size,
               .references = (uint8_t)descriptor->references,
               .arity = (uint8_t)descriptor->arity,
               .binders = (uint32_t)(first_binder + descriptor->binders)};
    if (descriptor->kind == KIND_THUNK)
        environment_install_thunk(heap, descriptor->address);
}

static Word load_fused(Machine *machine, const Image *image, const CodeTable *table) {
    Word *heap = heap_of(&machine->storage), first_binder = machine->binders.count;
    for (Word i = 0; i < image->binder_count; i++)
        if (!ARRAY_PUSH(machine->binders, table->names[image->binders[i]]))
            return 0;
    for (Word i = 0; i < image->descriptor_count; i++)
        load_descriptor(heap, &image->descriptors[i], image_label(image, &image->descriptors[i]),
                        first_binder);
    const Word *statics = image->statics;
    for (Word i = 0; i < image->static_words; i += 2 + statics[i + 1])
        memcpy(heap + statics[i], statics + i + 2, (size_t)statics[i + 1] * sizeof(Word));
    for (Word i = 0; i < image->constant_count; i++) {
        Word *constant = heap + image->constants[2 * i + 1];
        constant[0] = INFO_CONSTANT;
        constant[1] = (uintptr_t)table->names[image->constants[2 * i]];
    }
    if (image->code)
        machine->trampoline = (Label *)(uintptr_t)image->code;
    return image->root;
}

static Word less_or_zero(Word count, Word less) {
    return count > less ? count - less : 0;
}

/* The counts are exact at the end. Before it they lack the c1 of the arguments on the stack, and
 * the steps that a partial application counts only once it has all its arguments. */
static Counts derived_counts(const Machine *machine) {
    Counts counts = machine->counts;
    counts.c3 = counts.c6 + machine->finished;
    counts.m = less_or_zero(counts.m, counts.c2);
    counts.e = less_or_zero(counts.e, counts.c3);
    counts.overflow |= __builtin_add_overflow(counts.m, counts.c6, &counts.c1);
    return counts;
}

static void check_step_limit(Machine *machine) {
    machine_note_counts(machine, machine->storage.registers.m, machine->storage.registers.e);
    uint64_t total = 0;
    if (machine->storage.counting && !counts_total(derived_counts(machine), &total))
        machine_stop_counting(machine);
    if (machine->options.limit_steps &&
        (machine->counts.overflow || total > machine->options.max_steps))
        machine->state = OUTCOME_OUT_OF_STEPS;
}

static Event run_labels(Machine *machine) {
    Registers *registers = &machine->storage.registers;
    Word *heap = heap_of(&machine->storage);
    if (machine->hooks)
        machine->hooks->before_labels(machine);
    registers->next = info_of(heap, registers->self)->label;
    Event event = EVENT_JUMP;
    for (Label *trampoline = machine->trampoline; event == EVENT_JUMP;)
        event = (trampoline ? trampoline : registers->next)(
            heap, registers->hp, registers->sp, registers->self, registers->m, registers->e);
    if (machine->hooks)
        machine->hooks->after_labels(machine, event);
    machine->finished = event == EVENT_DONE;
    check_step_limit(machine);
    return event;
}

static Counts fused_counts(const Machine *machine) {
    Counts counts = derived_counts(machine);
    uint64_t total = 0;
    counts.overflow |=
        __builtin_add_overflow(counts.c1, stack_arguments(&machine->storage), &counts.c1);
    counts.overflow |= !counts_total(counts, &total);
    return counts;
}

const MachineMode fused_mode = {.install = install_fused,
                                .load = load_fused,
                                .run = run_labels,
                                .collected = environment_review,
                                .counts = fused_counts};

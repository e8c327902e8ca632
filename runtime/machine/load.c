/* Sets up the initial state: a compiled term or a table, applied to its arguments. */
#include "runtime/machine/machine.h"

static void load_descriptor(Word *heap, const Descriptor *descriptor) {
    *info_at(heap, descriptor->address) = (Info){.label = descriptor->label,
                                                 .shape = descriptor->shape,
                                                 .m = descriptor->m,
                                                 .e = descriptor->e,
                                                 .kind = (uint8_t)descriptor->kind,
                                                 .size = (uint8_t)descriptor->size,
                                                 .references = (uint8_t)descriptor->references,
                                                 .arity = (uint8_t)descriptor->arity,
                                                 .binders = (uint32_t)descriptor->binders};
    if (descriptor->kind == KIND_THUNK)
        environment_install_thunk(heap, descriptor->address);
}

static bool add_plan(Machine *machine, const CodeTable *table, Position position, uint32_t *plan) {
    bool fits = plans_add(&machine->plans, table, position, machine->options.max_memory, plan);
    machine->storage.side_bytes = plans_bytes(&machine->plans);
    return fits;
}

static bool load_cut(Machine *machine, Position position, Word address) {
    Word *heap = heap_of(&machine->storage);
    const CodeTable *table = machine->table;
    if (code_kind(table, position) == CODE_CONSTANT) {
        heap[address] = INFO_CONSTANT;
        heap[address + 1] = (Word)table->names[code_link(table, position)];
        return true;
    }
    uint32_t plan = 0;
    if (!add_plan(machine, table, position, &plan))
        return false;
    /* A static entry is never written to. */
    ((Plan *)plans_at(&machine->plans, plan))->thunk = false;
    walker_entry(machine, address, plan);
    return true;
}

static bool load_compiled(Machine *machine, const CompiledTerm *term) {
    Word *heap = heap_of(&machine->storage);
    for (Word i = 0; i < term->descriptor_count; i++)
        load_descriptor(heap, &term->descriptors[i]);
    for (Word i = 0; i < term->static_words; i += 2 + term->statics[i + 1])
        memcpy(heap + term->statics[i], term->statics + i + 2, term->statics[i + 1] * sizeof(Word));
    for (Word i = 0; i < term->cut_count; i++)
        if (!load_cut(machine, (Position)term->cuts[2 * i], term->cuts[2 * i + 1]))
            return false;
    machine->binders = term->binders;
    machine->storage.registers.self = term->root;
    return true;
}

/* Room for any entry that the machine starts with. They are old, as their number has no bound. */
static Word first_entry(Machine *machine) {
    _Static_assert((int)STEP_SIZE == (int)EVALUATED_SIZE && (int)UNREAD_SIZE == (int)STEP_SIZE,
                   "the first entries have one size");
    return heap_take_old(&machine->storage, EVALUATED_SIZE);
}

/* Gives the entry of a closed term, or 0. */
static Word load_table(Machine *machine, const CodeTable *table, Step *label) {
    uint32_t plan = 0;
    if (!machine->stepwise && !add_plan(machine, table, 0, &plan))
        return 0;
    Word *heap = heap_of(&machine->storage), entry = first_entry(machine);
    if (!entry || (machine->stepwise && !stepwise_entry(machine, entry, table, label)))
        return 0;
    if (!machine->stepwise)
        walker_entry(machine, entry, plan);
    machine->storage.spaces.old.end = entry + info_of(heap, entry)->size;
    return entry;
}

static bool load_arguments(Machine *machine, const CodeTable *arguments, size_t count) {
    if (!stack_reserve(&machine->storage, count + STACK_GAP + 2 * FRAME_SIZE))
        return false;
    if (machine->options.input) {
        Word unread = first_entry(machine);
        if (!unread)
            return false;
        heap_of(&machine->storage)[unread] = INFO_UNREAD;
        *machine->storage.registers.sp++ = unread;
    }
    for (size_t i = count; i--;)
        if (!(*machine->storage.registers.sp++ = load_table(machine, &arguments[i], NULL)))
            return false;
    machine->uncounted_arguments = count + (machine->options.input != INPUT_NONE);
    return true;
}

static bool load_root(Machine *machine, const CompiledTerm *term) {
    if (term && !machine->stepwise)
        return load_compiled(machine, term);
    machine->storage.registers.self =
        load_table(machine, machine->table, term ? term->start : NULL);
    return machine->storage.registers.self;
}

static Engine *load_machine(const CodeTable *table, const CompiledTerm *term, bool has_counts,
                            const CodeTable *arguments, size_t argument_count,
                            const EngineOptions *options) {
    bool stepwise = term && term->start;
    Word end = term && !stepwise ? term->end : PROGRAM_BASE;
    Word room = end + (options->input ? INPUT_STATIC_WORDS : 0);
    Machine *machine = (Machine *)heap_open(options->max_memory, room);
    if (!machine)
        return NULL;
    machine->storage.spaces.statics_end = room;
    const char *stress = getenv("LAMC_GC_STRESS");
    machine->storage.stressed = stress && strcmp(stress, "1") == 0;
    machine->stepwise = stepwise;
    machine->storage.counting = has_counts && !stepwise;
    machine->link = has_counts ? CHAIN_LINK : 0;
    machine->storage.registers.calm = has_counts ? ((Word)1 << 62) - 1 : UINT64_MAX;
    machine->table = table;
    machine->options = *options;

    Word *heap = heap_of(&machine->storage);
    environment_install(heap);
    renaming_install(heap);
    backtrack_install(heap);
    walker_install(heap);
    stepwise_install(heap);
    if (options->input)
        input_install(machine, end);
    Engine *engine = machine_start(machine);
    if (load_arguments(machine, arguments, argument_count) && load_root(machine, term) &&
        heap_take_old(&machine->storage, 0) && heap_renew_nursery(&machine->storage))
        return engine;
    engine->close(engine);
    return NULL;
}

Engine *machine_open(const Program *program, size_t term, const CodeTable *arguments,
                     size_t argument_count, const EngineOptions *options) {
    return load_machine(&program->tables[term], &program->terms[term], program->has_counts,
                        arguments, argument_count, options);
}

Engine *machine_open_table(const CodeTable *table, const CodeTable *arguments,
                           size_t argument_count, const EngineOptions *options) {
    return load_machine(table, NULL, true, arguments, argument_count, options);
}

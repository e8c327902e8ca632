/* Sets up the initial state: a compiled term or a table, applied to its arguments. */
#include "runtime/machine.h"

#include "jit/jit.h"
#include "jit/short_run.h"

static void load_descriptor(Word *heap, const Descriptor *descriptor, Word first_binder,
                            uintptr_t code) {
    *info_at(heap, descriptor->address) =
        (Info){.label = (Label *)(code + (uintptr_t)descriptor->label),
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

/* Its labels are offsets from the code, which may be 0. */
static bool load_image(Machine *machine, const Image *image, uintptr_t code, Origin origin) {
    const CodeTable *table = origin.table;
    Word *heap = heap_of(&machine->storage), first_binder = machine->binders.count;
    for (Word i = 0; i < image->binder_count; i++)
        if (!ARRAY_PUSH(machine->binders, table->names[image->binders[i]]))
            return false;
    for (Word i = 0; i < image->descriptor_count; i++)
        load_descriptor(heap, &image->descriptors[i], first_binder, code);
    const Word *statics = image->statics;
    for (Word i = 0; i < image->static_words; i += 2 + statics[i + 1])
        memcpy(heap + statics[i], statics + i + 2, (size_t)statics[i + 1] * sizeof(Word));
    for (Word i = 0; i < image->constant_count; i++) {
        Word *constant = heap + image->constants[2 * i + 1];
        constant[0] = INFO_CONSTANT;
        constant[1] = (uintptr_t)table->names[image->constants[2 * i]];
    }
    sampler_watch(heap, origin, image);
    return true;
}

bool load_native(Machine *machine, const Native *native, const uint8_t *code, Origin origin) {
    const Descriptor *descriptors = (const Descriptor *)native->arrays;
    const Word *statics = (const Word *)(descriptors + native->descriptor_count);
    const Word *binders = statics + native->static_words;
    const Image image = {native->root,
                         native->end,
                         descriptors,
                         native->descriptor_count,
                         statics,
                         native->static_words,
                         binders,
                         native->binder_count,
                         binders + native->binder_count,
                         native->constant_count};
    machine->jit.gate = (Label *)(uintptr_t)code;
    return load_image(machine, &image, (uintptr_t)code, origin);
}

static bool add_plan(Machine *machine, const CodeTable *table, uint32_t *plan) {
    bool fits = plans_add(&machine->plans, table, machine->options.max_memory, plan);
    machine->storage.side_bytes = plans_bytes(&machine->plans);
    return fits;
}

/* Room for any entry that the machine starts with. They are old, as their number has no bound. */
static Word first_entry(Machine *machine) {
    _Static_assert((int)STEP_SIZE >= (int)EVALUATED_SIZE && (int)UNREAD_SIZE == (int)STEP_SIZE,
                   "a step is the largest");
    return heap_take_old(&machine->storage, STEP_SIZE);
}

/* Gives the entry of a closed term, or 0. */
static Word load_table(Machine *machine, const CodeTable *table, Step *label) {
    uint32_t plan = 0;
    if (!machine->stepwise && !add_plan(machine, table, &plan))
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

/* A term with its code, of which there is one kind at most. */
typedef struct {
    const CodeTable *table;
    const CompiledTerm *compiled;
    const Native *native;
    LowerOptions lowering;
} Loadable;

static bool load_root(Machine *machine, const Loadable *term) {
    Word *self = &machine->storage.registers.self;
    const Native *native = term->native;
    if (native) {
        *self = native->root;
        return load_native(machine, native, (const uint8_t *)native + native->code,
                           whole_origin(term->table));
    }
    if (term->compiled && !machine->stepwise) {
        *self = term->compiled->image.root;
        return load_image(machine, &term->compiled->image, 0, whole_origin(term->table));
    }
    *self = load_table(machine, term->table, term->compiled ? term->compiled->start : NULL);
    return *self != 0;
}

static void install_runtime(Word *heap) {
    uintptr_t *exits = machine_of(heap)->exits;
    exits[SYMBOL_COLLECT] = (uintptr_t)lamc_collect;
    exits[SYMBOL_UNDERFLOW] = (uintptr_t)lamc_underflow;
    exits[SYMBOL_EXTEND] = (uintptr_t)lamc_extend;
    exits[SYMBOL_FIND] = (uintptr_t)lamc_find;
    environment_install(heap);
    renaming_install(heap);
    backtrack_install(heap);
    walker_install(heap);
    stepwise_install(heap);
}

static Engine *load_machine(const Loadable *term, const CodeTable *arguments, size_t argument_count,
                            const EngineOptions *options) {
    LowerOptions lowering = term->lowering;
    bool has_code = term->compiled || term->native;
    /* Tests of the tiers must not be answered by a short run. */
    Engine *engine = has_code || jit_schedule()
                         ? NULL
                         : short_run_open(term->table, arguments, argument_count, options);
    if (engine)
        return engine;

    Jit jit = jit_start(lowering);
    bool stepwise = term->compiled && term->compiled->start;
    uint64_t walked = has_code ? 0 : term->table->size;
    for (size_t i = 0; !stepwise && i < argument_count; i++)
        walked += arguments[i].size;
    Word end = term->native            ? term->native->end
               : has_code && !stepwise ? term->compiled->image.end
                                       : PROGRAM_BASE;
    Word input = options->input ? INPUT_STATIC_WORDS : 0;
    Machine *machine = (Machine *)heap_open(
        options->max_memory, end + input + jit_room(&jit, walked, options->max_memory));
    if (!machine)
        return NULL;
    const char *stress = getenv("LAMC_GC_STRESS");
    machine->storage.stressed = stress && strcmp(stress, "1") == 0;
    machine->storage.counting = lowering.counts && !stepwise;
    machine->stepwise = stepwise;
    machine->link = lowering.counts ? CHAIN_LINK : 0;
    machine->options = *options;
    machine->jit = jit;
    install_runtime(heap_of(&machine->storage));
    if (options->input)
        input_install(machine, end);
    if (!jit.off && !stepwise)
        sampler_start(heap_of(&machine->storage));

    engine = machine_start(machine);
    bool loaded = load_arguments(machine, arguments, argument_count) && load_root(machine, term);
    machine->storage.spaces.statics_end = end + input;
    if (loaded && heap_fits(&machine->storage, 0) && heap_renew_nursery(&machine->storage))
        return engine;
    engine->close(engine);
    return NULL;
}

Engine *jit_open(const Program *program, size_t term, const CodeTable *arguments,
                 size_t argument_count, const EngineOptions *options) {
    const Loadable loadable = {&program->tables[term],
                               program->terms ? &program->terms[term] : NULL,
                               (const Native *)program->native,
                               {(int)program->level, program->has_counts}};
    return load_machine(&loadable, arguments, argument_count, options);
}

Engine *jit_open_table(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                       const EngineOptions *options) {
    return load_machine(&(Loadable){table, .lowering = {2, true}}, arguments, argument_count,
                        options);
}

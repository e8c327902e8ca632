/* Opens the heap, and writes the infos and entries that a run starts with. */
#include "runtime/load.h"

#include "runtime/backtrack.h"
#include "runtime/environment.h"
#include "runtime/heap/collector.h"
#include "runtime/heap/stack.h"
#include "runtime/input.h"
#include "runtime/renaming.h"
#include "runtime/stepwise.h"

static void install_runtime(Word *heap) {
    uintptr_t *imports = storage_of(heap)->registers.imports;
    imports[IMPORT_COLLECT] = (uintptr_t)lamc_collect;
    imports[IMPORT_UNDERFLOW] = (uintptr_t)lamc_underflow;
    imports[IMPORT_EXTEND] = (uintptr_t)lamc_extend;
    imports[IMPORT_FIND] = (uintptr_t)lamc_find;
    environment_install(heap);
    renaming_install(heap);
    backtrack_install(heap);
    stepwise_install(heap);
}

static bool load_input(Machine *machine, Word address) {
    input_install(machine, address);
    Word unread = heap_take_old(&machine->storage, UNREAD_SIZE);
    if (unread)
        heap_of(&machine->storage)[unread] = INFO_UNREAD;
    return load_argument(machine, unread);
}

Machine *load_open(const LoadSettings *settings, const EngineOptions *options) {
    bool stepwise = settings->term && settings->term->start;
    Word image_end = settings->term && !stepwise ? settings->term->image.end : PROGRAM_BASE;
    Word end = image_end + (options->input ? INPUT_STATIC_WORDS : 0);
    Storage *storage = heap_open(options->max_memory, end + settings->spare_statics);
    if (!storage)
        return NULL;
    const char *stress = getenv("LAMC_GC_STRESS");
    storage->stressed = stress && strcmp(stress, "1") == 0;
    storage->counting = settings->counts && !stepwise;
    storage->spaces.statics_end = end;

    Machine *machine = machine_of(heap_of(storage));
    machine->engine = machine_engine;
    machine->options = *options;
    machine->stepwise = stepwise;
    machine->link = settings->counts ? CHAIN_LINK : 0;
    install_runtime(heap_of(storage));
    if (stack_reserve(storage, settings->argument_count + STACK_GAP + 2 * FRAME_SIZE) &&
        (!options->input || load_input(machine, image_end)))
        return machine;
    load_finish(machine, 0);
    return NULL;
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

bool load_image(Machine *machine, const Image *image, const CodeTable *table) {
    Word *heap = heap_of(&machine->storage), first_binder = machine->binders.count;
    for (Word i = 0; i < image->binder_count; i++)
        if (!ARRAY_PUSH(machine->binders, table->names[image->binders[i]]))
            return false;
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
    return true;
}

Word load_term(Machine *machine, const CompiledTerm *term, const CodeTable *table) {
    if (machine->stepwise)
        return stepwise_load(machine, table, term->start);
    return load_image(machine, &term->image, table) ? term->image.root : 0;
}

bool load_argument(Machine *machine, Word entry) {
    *machine->storage.registers.sp++ = entry;
    machine->uncounted_arguments++;
    return entry != 0;
}

Engine *load_finish(Machine *machine, Word entry) {
    machine->storage.registers.self = entry;
    if (entry && heap_fits(&machine->storage, 0) && collector_make_room(&machine->storage))
        return &machine->engine;
    machine->engine.close(&machine->engine);
    return NULL;
}

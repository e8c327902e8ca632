/* Opens the heap, and puts the first entries in place. */
#include "runtime/load.h"

#include "runtime/heap/collector.h"
#include "runtime/heap/stack.h"
#include "runtime/renaming.h"

Machine *load_open(const LoadSettings *settings, const EngineOptions *options) {
    bool stepwise = settings->mode->is_stepwise;
    Word end = settings->term && !stepwise ? settings->term->end : PROGRAM_BASE;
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
    machine->mode = settings->mode;
    machine->link = settings->counts ? CHAIN_LINK : 0;
    renaming_install(heap_of(storage));
    settings->mode->install(heap_of(storage));
    if (stack_reserve(storage, settings->argument_count + 1 + STACK_GAP + 2 * FRAME_SIZE))
        return machine;
    load_finish(machine, 0);
    return NULL;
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

/* Fills in the hooks, and loads the input, the arguments and the term. */
#include "jit/machine_opener.h"

#include "jit/log.h"
#include "jit/state.h"
#include "jit/walker.h"
#include "runtime/fused_mode.h"
#include "runtime/input.h"
#include "runtime/load.h"
#include "runtime/stepwise_mode.h"
#include "runtime/verify.h"

/* A label leaves with EVENT_HOOK when a block wants compiling, or when a burst of samples is over.
 */
static bool serve_label(Machine *machine, Word *work) {
    Jit *jit = jit_of(heap_of(&machine->storage));
    if (jit->tiering.requested)
        return tiering_compile(machine, work);
    sampler_advance(machine, 0);
    return true;
}

static void after_collection(Machine *machine, Word allocated) {
    jit_of(heap_of(&machine->storage))->tiering.allocated += allocated;
    sampler_advance(machine, allocated);
}

static void close_jit(Machine *machine) {
    Jit *jit = jit_of(heap_of(&machine->storage));
    plans_free(&jit->plans);
    executable_free(&jit->tiering.executable);
    sampler_free(&jit->sampler);
}

static const MachineHooks jit_hooks = {.before_labels = sampler_resume,
                                       .after_labels = sampler_pause,
                                       .serve = serve_label,
                                       .collected = after_collection,
                                       .memoizing_resumed = sampler_retract,
                                       .find_code = walker_find_code,
                                       .close = close_jit};

static Word load_table(Machine *machine, const CodeTable *table) {
    return machine->mode->is_stepwise ? machine->mode->load(machine, NULL, table)
                                      : walker_load(machine, table);
}

static Word load_compiled(Jit *jit, Image term, const CodeTable *table) {
    /* perf reads its map only for code that is in no file, so the log runs a copy. */
    if (term.code && log_is_on() && !jit->machine.mode->is_stepwise) {
        const uint8_t *copy =
            executable_add(&jit->tiering.executable, term.code, (size_t)term.code_size);
        term.code = copy ? copy : term.code;
    }
    Word entry = jit->machine.mode->load(&jit->machine, &term, table);
    if (entry && !jit->machine.mode->is_stepwise) {
        sampler_watch(&jit->machine, whole_origin(table), &term);
        log_image(term.code ? "native" : "compiled", whole_origin(table), &term);
    }
    return entry;
}

static bool is_stepwise(const JitTask *task) {
    return task->image && task->lowering.level == 0;
}

uint64_t machine_opener_count_walked(const JitTask *task) {
    uint64_t walked = task->image ? 0 : task->table->size;
    for (size_t i = 0; !is_stepwise(task) && i < task->argument_count; i++)
        walked += task->arguments[i].size;
    return walked;
}

Engine *machine_opener_open(const JitTask *task, const EngineOptions *options, TieringStart start) {
    Tiering tiering = tiering_start(start);
    bool stepwise = is_stepwise(task);
    uint64_t walked = machine_opener_count_walked(task);
    const LoadSettings settings = {task->image, stepwise ? &stepwise_mode : &fused_mode,
                                   task->lowering.counts, task->argument_count,
                                   (options->input ? INPUT_STATIC_WORDS : 0) +
                                       tiering_room(&tiering, walked, options->max_memory)};
    Machine *machine = load_open(&settings, options);
    if (!machine)
        return NULL;
    Jit *jit = jit_of(heap_of(&machine->storage));
    machine->hooks = &jit_hooks;
    machine->storage.verify = machine->storage.stressed ? verify_heap : NULL;
    jit->options = task->lowering;
    jit->tiering = tiering;
    walker_install(heap_of(&machine->storage));
    if (!tiering.off && !stepwise)
        sampler_start(machine);

    if (options->input && !input_load(machine))
        return load_finish(machine, 0);
    for (size_t i = task->argument_count; i--;)
        if (!load_argument(machine, load_table(machine, &task->arguments[i])))
            return load_finish(machine, 0);
    return load_finish(machine, task->image ? load_compiled(jit, *task->image, task->table)
                                            : load_table(machine, task->table));
}

uint64_t machine_opener_allocated(const Engine *engine) {
    return ((const Jit *)((const char *)engine - offsetof(Machine, engine)))->tiering.allocated;
}

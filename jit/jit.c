/* Opens a machine, and connects the walker, the tiering and the sampler to its hooks. */
#include "jit/jit.h"

#include "jit/log.h"
#include "jit/short_run.h"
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

static void close_jit(Machine *machine) {
    Jit *jit = jit_of(heap_of(&machine->storage));
    plans_free(&jit->plans);
    executable_free(&jit->tiering.executable);
    sampler_free(&jit->sampler);
}

static const MachineHooks jit_hooks = {.before_labels = sampler_resume,
                                       .after_labels = sampler_pause,
                                       .serve = serve_label,
                                       .collected = sampler_advance,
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

static Engine *open_machine(const CodeTable *table, const Image *term, LowerOptions lowering,
                            const CodeTable *arguments, size_t argument_count,
                            const EngineOptions *options) {
    /* Tests of the tiers must not be answered by a short run. */
    Engine *engine = term || tiering_test_setting()
                         ? NULL
                         : short_run_open(table, arguments, argument_count, options);
    if (engine)
        return engine;

    Tiering tiering = tiering_start();
    bool stepwise = term && lowering.level == 0;
    uint64_t walked = term ? 0 : table->size;
    for (size_t i = 0; !stepwise && i < argument_count; i++)
        walked += arguments[i].size;
    const LoadSettings settings = {term, stepwise ? &stepwise_mode : &fused_mode, lowering.counts,
                                   argument_count,
                                   (options->input ? INPUT_STATIC_WORDS : 0) +
                                       tiering_room(&tiering, walked, options->max_memory)};
    Machine *machine = load_open(&settings, options);
    if (!machine)
        return NULL;
    Jit *jit = jit_of(heap_of(&machine->storage));
    machine->hooks = &jit_hooks;
    machine->storage.verify = machine->storage.stressed ? verify_heap : NULL;
    jit->options = lowering;
    jit->tiering = tiering;
    walker_install(heap_of(&machine->storage));
    if (!tiering.off && !stepwise)
        sampler_start(machine);

    if (options->input && !input_load(machine))
        return load_finish(machine, 0);
    for (size_t i = argument_count; i--;)
        if (!load_argument(machine, load_table(machine, &arguments[i])))
            return load_finish(machine, 0);
    return load_finish(machine,
                       term ? load_compiled(jit, *term, table) : load_table(machine, table));
}

Engine *jit_open(const Program *program, size_t term, const CodeTable *arguments,
                 size_t argument_count, const EngineOptions *options) {
    return open_machine(&program->tables[term], program->terms ? &program->terms[term] : NULL,
                        (LowerOptions){(int)program->level, program->has_counts}, arguments,
                        argument_count, options);
}

Engine *jit_open_table(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                       const EngineOptions *options) {
    return open_machine(table, NULL, (LowerOptions){2, true}, arguments, argument_count, options);
}

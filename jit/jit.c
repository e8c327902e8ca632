/* Opens a machine, and connects the walker, the tiering and the sampler to its hooks. */
#include "jit/jit.h"

#include "jit/log.h"
#include "jit/short_run.h"
#include "jit/state.h"
#include "jit/walker.h"
#include "runtime/load.h"
#include "runtime/stepwise.h"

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
    return machine->stepwise ? stepwise_load(machine, table, NULL) : walker_load(machine, table);
}

static Word load_compiled(Jit *jit, CompiledTerm term, const CodeTable *table) {
    /* perf reads its map only for code that is in no file, so the log runs a copy. */
    if (term.image.code && log_is_on()) {
        const uint8_t *copy =
            executable_add(&jit->tiering.executable, term.image.code, (size_t)term.image.code_size);
        term.image.code = copy ? copy : term.image.code;
    }
    Word entry = load_term(&jit->machine, &term, table);
    if (entry && !term.start) {
        sampler_watch(&jit->machine, whole_origin(table), &term.image);
        log_image(term.image.code ? "native" : "compiled", whole_origin(table), &term.image);
    }
    return entry;
}

static Engine *open_machine(const CodeTable *table, const CompiledTerm *term, LowerOptions lowering,
                            const CodeTable *arguments, size_t argument_count,
                            const EngineOptions *options) {
    /* Tests of the tiers must not be answered by a short run. */
    Engine *engine = term || tiering_test_setting()
                         ? NULL
                         : short_run_open(table, arguments, argument_count, options);
    if (engine)
        return engine;

    Tiering tiering = tiering_start();
    uint64_t walked = term ? 0 : table->size;
    for (size_t i = 0; !(term && term->start) && i < argument_count; i++)
        walked += arguments[i].size;
    const LoadSettings settings = {term, lowering.counts, argument_count,
                                   tiering_room(&tiering, walked, options->max_memory)};
    Machine *machine = load_open(&settings, options);
    if (!machine)
        return NULL;
    Jit *jit = jit_of(heap_of(&machine->storage));
    machine->hooks = &jit_hooks;
    jit->options = lowering;
    jit->tiering = tiering;
    walker_install(heap_of(&machine->storage));
    if (!tiering.off && !machine->stepwise)
        sampler_start(machine);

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

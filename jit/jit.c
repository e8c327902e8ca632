/* Chooses the first tier for a term. */
#include "jit/jit.h"

#include "jit/first_walk.h"
#include "jit/short_run.h"

static Engine *open_task(const JitTask *task, const EngineOptions *options) {
    /* Tests of the tiers choose the tier themselves. A stream program is taken to run for long. */
    if (tiering_test_setting() || options->input)
        return machine_opener_open(task, options, START_WARM);
    Engine *engine =
        task->image ? NULL
                    : short_run_open(task->table, task->arguments, task->argument_count, options);
    if (engine)
        return engine;
    uint64_t walked = machine_opener_count_walked(task);
    if (walked + BLOCK_OVERHEAD <= FREE_NODES)
        return machine_opener_open(task, options, START_WARM);
    if (NATIVE_CODE_RUNS && walked + BLOCK_OVERHEAD <= EAGER_NODES)
        return first_walk_open(task, options);
    return machine_opener_open(task, options, START_COLD);
}

Engine *jit_open(const Program *program, size_t term, const CodeTable *arguments,
                 size_t argument_count, const EngineOptions *options) {
    const JitTask task = {&program->tables[term],
                          program->terms ? &program->terms[term] : NULL,
                          {(int)program->level, program->has_counts},
                          arguments,
                          argument_count};
    return open_task(&task, options);
}

Engine *jit_open_table(const CodeTable *table, const CodeTable *arguments, size_t argument_count,
                       const EngineOptions *options) {
    return open_task(&(JitTask){table, NULL, {2, true}, arguments, argument_count}, options);
}

/* The two engines that are built into lamc. The reference engine gives the reference interpreter
 * the interface of runtime/engine.h. The fast engine is the JIT's machine, summaries, or a race
 * between the two, as the options say. */
#include "cli/engines.h"

#include "base/os/stop.h"
#include "base/unicode.h"
#include "jit/jit.h"
#include "jit/short_run.h"
#include "reference/interpreter.h"
#include "summary/race.h"

#include <string.h>

/* With --io, the counts are those of the term applied to its input written out as a list. So the
 * interpreter starts only when all of the input has come. */
typedef struct {
    Engine engine;
    EngineOptions options;
    ARRAY(CodeTable) tables; /* the function, then its arguments */
    TextBuffer input;
    Outcome waiting; /* the state until there is an interpreter */
    Terms applied;
    Interpreter *interpreter;
} ReferenceEngine;

/* Returns the function applied to its arguments and its input, or NULL when memory runs out. */
static const CodeTable *apply_arguments(ReferenceEngine *reference) {
    Terms list = {0};
    if (reference->options.input &&
        terms_input_list((const uint8_t *)reference->input.items, reference->input.count,
                         reference->options.input == INPUT_BITS, &list) != STATUS_OK)
        return NULL;
    const CodeTable *term = NULL;
    if (!list.count && reference->tables.count == 1)
        term = reference->tables.items;
    else if ((!list.count || ARRAY_PUSH(reference->tables, list.tables[0])) &&
             terms_apply(reference->tables.items, reference->tables.items + 1,
                         reference->tables.count - 1, &reference->applied) == STATUS_OK)
        term = reference->applied.tables;
    terms_free(&list);
    return term;
}

static void start_interpreter(ReferenceEngine *reference) {
    const EngineOptions *options = &reference->options;
    const CodeTable *term = apply_arguments(reference);
    if (term)
        reference->interpreter = interpreter_open(
            term, options->limit_steps ? options->max_steps : UINT64_MAX, options->max_memory);

    reference->waiting = OUTCOME_OUT_OF_MEMORY;
}

static Outcome reference_advance(Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    ReferenceEngine *reference = (ReferenceEngine *)engine;
    *count = 0;
    if (!reference->interpreter)
        return reference->waiting;
    return interpreter_run(reference->interpreter, pieces, capacity, count,
                           reference->options.trace);
}

static void reference_feed(Engine *engine, const uint8_t *bytes, size_t size) {
    /* Each element of the list takes at least this many nodes, which bounds the input. */
    enum { NODES_OF_A_CELL = 7 };
    ReferenceEngine *reference = (ReferenceEngine *)engine;
    size_t total = reference->input.count + size;
    if (!size)
        start_interpreter(reference);
    else if (total > CODE_MAX_NODES / NODES_OF_A_CELL || total > reference->options.max_memory ||
             !text_buffer_append(&reference->input, (const char *)bytes, size))
        reference->waiting = OUTCOME_OUT_OF_MEMORY;
}

static Counts reference_counts(const Engine *engine) {
    const Interpreter *interpreter = ((const ReferenceEngine *)engine)->interpreter;
    Counts counts = {0};
    for (Transition kind = TRANSITION_M; interpreter && kind <= TRANSITION_C6; kind++)
        *counts_field(&counts, kind) = interpreter_count(interpreter, kind);
    return counts;
}

static size_t reference_memory(const Engine *engine) {
    const ReferenceEngine *reference = (const ReferenceEngine *)engine;
    return reference->interpreter ? interpreter_memory(reference->interpreter)
                                  : reference->input.capacity;
}

static void reference_close(Engine *engine) {
    ReferenceEngine *reference = (ReferenceEngine *)engine;
    if (reference->interpreter)
        interpreter_close(reference->interpreter);
    terms_free(&reference->applied);
    ARRAY_FREE(reference->tables);
    ARRAY_FREE(reference->input);
    free(reference);
}

static Engine *open_reference(const Program *program, size_t term, const CodeTable *arguments,
                              size_t argument_count, const EngineOptions *options) {
    ReferenceEngine *reference = malloc(sizeof *reference);
    if (!reference)
        return NULL;
    *reference = (ReferenceEngine){.engine = {reference_advance, reference_feed, reference_counts,
                                              reference_memory, reference_close},
                                   .options = *options,
                                   .waiting = OUTCOME_NEEDS_INPUT};
    for (size_t i = 0; i <= argument_count; i++)
        if (!ARRAY_PUSH(reference->tables, i ? arguments[i - 1] : program->tables[term])) {
            reference_close(&reference->engine);
            return NULL;
        }
    if (!options->input)
        start_interpreter(reference);
    return &reference->engine;
}

const Option summary_options[] = {{"--exact", NULL, OPTION_FLAG, offsetof(SummarySettings, exact),
                                   "print every digit of a count that would overflow"},
                                  {"--summaries", "auto|only|off", OPTION_CHOICE,
                                   offsetof(SummarySettings, mode),
                                   "try summaries beside the machine (default), alone, or not"},
                                  {0}};
const Option *const summary_mode_option = summary_options + 1;

Engine *engines_open(const AppliedTerm *applied, const EngineOptions *options, double portion) {
    SummaryMode mode = options->input || options->trace ? SUMMARIES_OFF : options->summaries.mode;
    Engine *machine = NULL;
    if (mode != SUMMARIES_ONLY) {
        machine =
            jit_open_table(applied->table, applied->arguments, applied->argument_count, options);
        if (!machine || mode == SUMMARIES_OFF || short_run_made(machine))
            return machine;
    }
    RaceSetup setup = {machine, jit_open_table, portion};
    return race_open(&setup, applied, options);
}

static Engine *open_fast(const Program *program, size_t term, const CodeTable *arguments,
                         size_t argument_count, const EngineOptions *options) {
    AppliedTerm applied = {&program->tables[term], arguments, argument_count, stop_requested};
    return engines_open(&applied, options, 1);
}

const BuiltinEngine fast_engine = {open_fast, 2};
const BuiltinEngine reference_engine = {open_reference, 0};

Status engines_drive(const BuiltinEngine *engine, const Terms *terms, const RunOptions *options,
                     char *const *arguments, size_t argument_count) {
    Program program = {.level = engine->level,
                       .has_counts = 1,
                       .term_count = terms->count,
                       .tables = terms->tables,
                       .rest = terms->rest,
                       .rest_size = terms->rest_size};
    return driver_run(&program, NULL, engine->open, options, arguments, argument_count);
}

/* Makes the rows of a trace in each view, and hands them to a format. */
#include "reference/tracer.h"

#include "reference/interpreter.h"
#include "reference/theorems/calculus.h"
#include "reference/theorems/decode.h"
#include "reference/trace/trace_writer.h"

typedef struct {
    const TraceWriter *writer;
    TraceRun run;
    Budget budget;
    Notation notation;
    Mam mam;
    MamState state;
    Decoding decoding;
    Term term, reduct; /* in the views of a calculus */
    TermPlace redex;
    Interpreter *interpreter; /* stands in for the machine where no state is shown */
} Tracer;

static Outcome step_machine(Tracer *tracer) {
    Transition transition;
    Outcome outcome = OUTCOME_RUNNING;
    if (tracer->interpreter)
        outcome = interpreter_step(tracer->interpreter, &transition);
    else if (!mam_step(&tracer->mam, &tracer->state, &transition))
        outcome = OUTCOME_FINISHED;
    if (outcome == OUTCOME_RUNNING)
        tracer->run.rule = transition_name(transition);
    return outcome;
}

static Outcome step_calculus(Tracer *tracer) {
    if (tracer->redex == NOWHERE)
        return OUTCOME_FINISHED;
    bool beta = tracer->run.options->view == VIEW_BETA;
    bool multiplicative = term_at(&tracer->term, tracer->redex)->kind == TERM_APPLICATION;
    tracer->run.rule =
        beta ? "beta" : transition_name(multiplicative ? TRANSITION_M : TRANSITION_E);
    if (!(beta ? calculus_beta : calculus_step)(&tracer->term, tracer->redex,
                                                &tracer->mam.variables, &tracer->reduct))
        return OUTCOME_OUT_OF_MEMORY;
    term_swap(&tracer->term, &tracer->reduct);
    tracer->redex = calculus_redex(&tracer->term);
    return OUTCOME_RUNNING;
}

static bool shows_decoding(const TraceOptions *options) {
    return options->decode || options->format == TRACE_HTML;
}

static void write_cells(Tracer *tracer) {
    TraceRun *run = &tracer->run;
    bool marks = tracer->writer->marks;
    notation_clear(&tracer->notation);
    if (run->options->view == VIEW_MACHINE) {
        run->position = tracer->state.code->origin;
        notation_state(&tracer->notation, &tracer->state);
        Decoding *decoding = &tracer->decoding;
        if (shows_decoding(run->options) && decode_state(&tracer->mam, &tracer->state, decoding))
            notation_term(&tracer->notation, &decoding->term,
                          marks ? (NotationMarks){decoding->hole, calculus_redex(&decoding->term)}
                                : NO_MARKS);
    } else {
        TermPlace redex = tracer->redex;
        run->position = redex == NOWHERE ? NOWHERE : term_at(&tracer->term, redex)->origin;
        notation_term(&tracer->notation, &tracer->term,
                      marks ? (NotationMarks){NOWHERE, redex} : NO_MARKS);
    }
    run->cells = tracer->notation.text.items;
}

static Outcome write_rows(Tracer *tracer) {
    TraceRun *run = &tracer->run;
    for (;; run->step++) {
        if (tracer->writer->cell_limit)
            write_cells(tracer);
        if (tracer->budget.shortage)
            return OUTCOME_OUT_OF_MEMORY;
        tracer->writer->row(run);

        Outcome limit = limits_check(&run->options->limits, tracer->writer->default_steps,
                                     run->step, tracer->notation.nodes);
        if (ferror(run->out))
            return limit == OUTCOME_INTERRUPTED ? limit : OUTCOME_FAILED;
        Outcome outcome =
            run->options->view == VIEW_MACHINE ? step_machine(tracer) : step_calculus(tracer);
        /* A lack of memory, too, makes mam_step refuse and calculus_redex find nothing. */
        if (outcome == OUTCOME_FINISHED && tracer->budget.shortage)
            outcome = OUTCOME_OUT_OF_MEMORY;
        /* A run that needs no further step has finished, even if it is at a limit. */
        if (outcome != OUTCOME_FINISHED && limit != OUTCOME_RUNNING)
            return limit;
        if (outcome != OUTCOME_RUNNING)
            return outcome;
    }
}

static void name_columns(TraceRun *run) {
    if (run->options->view != VIEW_MACHINE) {
        run->titles[run->cell_count++] = "Term";
        return;
    }
    memcpy(run->titles, notation_state_titles, sizeof notation_state_titles);
    run->cell_count = STATE_CELLS;
    if (shows_decoding(run->options))
        run->titles[run->cell_count++] = "Decoding";
}

static bool start(Tracer *tracer, const CodeTable *table) {
    bool machine = tracer->run.options->view == VIEW_MACHINE;
    if (machine && !tracer->writer->cell_limit) {
        tracer->interpreter = interpreter_open(table, UINT64_MAX, tracer->budget.cap);
        return tracer->interpreter != NULL;
    }
    if (!mam_open(&tracer->mam, table, &tracer->budget, &tracer->state))
        return false;
    if (machine)
        return true;
    if (!term_copy(&tracer->term, &tracer->mam.initial))
        return false;
    tracer->redex = calculus_redex(&tracer->term);
    return true;
}

static Outcome trace_term(const TraceWriter *writer, TraceRun run, const CodeTable *table,
                          uint64_t *steps) {
    static const char *const cuts[OUTCOME_FAILED + 1] = {
        [OUTCOME_OUT_OF_STEPS] = "the limit on steps was reached",
        [OUTCOME_DEFAULT_LIMIT] = "the default limit was reached; --max-steps sets another",
        [OUTCOME_OUT_OF_MEMORY] = "memory ran out",
        [OUTCOME_INTERRUPTED] = "it was interrupted, or time ran out"};
    Tracer tracer = {.writer = writer, .run = run, .budget.cap = run.options->limits.max_memory};
    tracer.mam = MAM_EMPTY(&tracer.budget);
    tracer.term = tracer.reduct = tracer.decoding.term = TERM_EMPTY(&tracer.budget);
    tracer.notation = notation_open(&tracer.mam, writer->cell_limit);
    tracer.run.mam = &tracer.mam;

    Outcome outcome = OUTCOME_OUT_OF_MEMORY;
    bool started = start(&tracer, table);
    if (writer->begin_run)
        writer->begin_run(&tracer.run);
    if (started)
        outcome = write_rows(&tracer);
    if (writer->end_run)
        writer->end_run(&tracer.run, cuts[outcome]);
    *steps = tracer.run.step;

    if (tracer.interpreter)
        interpreter_close(tracer.interpreter);
    mam_close(&tracer.mam);
    notation_close(&tracer.notation);
    term_free(&tracer.term);
    term_free(&tracer.reduct);
    term_free(&tracer.decoding.term);
    BUDGET_FREE(&tracer.budget, tracer.run.page);
    return outcome;
}

Outcome tracer_write_terms(const CodeTable *tables, size_t count, const TraceOptions *options,
                           FILE *out, uint64_t *steps) {
    static const TraceWriter *const writers[] = {[TRACE_TEXT] = &trace_writer_text,
                                                 [TRACE_KINDS] = &trace_writer_kinds,
                                                 [TRACE_JSON] = &trace_writer_json,
                                                 [TRACE_LATEX] = &trace_writer_latex,
                                                 [TRACE_HTML] = &trace_writer_html};
    const TraceWriter *writer = writers[options->format];
    TraceRun run = {.options = options, .out = out};
    name_columns(&run);
    Outcome outcome = OUTCOME_FINISHED;
    if (writer->begin)
        writer->begin(options, out);
    for (run.number = 1; run.number <= count && outcome == OUTCOME_FINISHED; run.number++)
        outcome = trace_term(writer, run, &tables[run.number - 1], steps);
    if (writer->end)
        writer->end(out);
    return outcome;
}

Outcome tracer_write_for_stepper(const CodeTable *table, TraceView view,
                                 const ReferenceLimits *limits, FILE *out) {
    TraceOptions options = {.format = TRACE_HTML, .view = view, .limits = *limits};
    TraceRun run = {.options = &options, .out = out, .number = 1};
    name_columns(&run);
    uint64_t steps = 0;
    return trace_term(&trace_writer_stepper, run, table, &steps);
}

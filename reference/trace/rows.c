/* Makes the rows of a trace in each view, and hands them to a format. */
#include "reference/trace.h"

#include "reference/interpreter.h"
#include "reference/theorems/calculus.h"
#include "reference/theorems/decode.h"
#include "reference/trace/format.h"

typedef struct {
    const Style *style;
    Sheet sheet;
    Budget budget;
    Pen pen;
    Mam mam;
    State state;
    Decoding decoding;
    Term term, reduct; /* in the views of a calculus */
    Place redex;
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
        tracer->sheet.rule = transition_name(transition);
    return outcome;
}

static Outcome step_calculus(Tracer *tracer) {
    if (tracer->redex == NOWHERE)
        return OUTCOME_FINISHED;
    bool beta = tracer->sheet.options->view == VIEW_BETA;
    bool multiplicative = term_at(&tracer->term, tracer->redex)->kind == TERM_APPLICATION;
    tracer->sheet.rule =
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
    Sheet *sheet = &tracer->sheet;
    bool marks = tracer->style->marks;
    pen_clear(&tracer->pen);
    if (sheet->options->view == VIEW_MACHINE) {
        sheet->position = tracer->state.code->origin;
        notation_state(&tracer->pen, &tracer->state);
        Decoding *decoding = &tracer->decoding;
        if (shows_decoding(sheet->options) && decode_state(&tracer->mam, &tracer->state, decoding))
            notation_term(&tracer->pen, &decoding->term,
                          marks ? (Marks){decoding->hole, calculus_redex(&decoding->term)}
                                : NO_MARKS);
    } else {
        Place redex = tracer->redex;
        sheet->position = redex == NOWHERE ? NOWHERE : term_at(&tracer->term, redex)->origin;
        notation_term(&tracer->pen, &tracer->term, marks ? (Marks){NOWHERE, redex} : NO_MARKS);
    }
    sheet->cells = tracer->pen.text.items;
}

static Outcome write_rows(Tracer *tracer) {
    Sheet *sheet = &tracer->sheet;
    for (;; sheet->step++) {
        if (tracer->style->cell_limit)
            write_cells(tracer);
        if (tracer->budget.shortage)
            return OUTCOME_OUT_OF_MEMORY;
        tracer->style->row(sheet);

        Outcome limit = limits_check(&sheet->options->budget, tracer->style->default_steps,
                                     sheet->step, tracer->pen.nodes);
        if (ferror(sheet->out))
            return limit == OUTCOME_INTERRUPTED ? limit : OUTCOME_FAILED;
        Outcome outcome =
            sheet->options->view == VIEW_MACHINE ? step_machine(tracer) : step_calculus(tracer);
        /* mam_step also refuses for lack of memory, and a search for a redex may have been cut
         * short. */
        if (outcome == OUTCOME_FINISHED && tracer->budget.shortage)
            outcome = OUTCOME_OUT_OF_MEMORY;
        /* A run that needs no further step has finished, even if it is at a limit. */
        if (outcome != OUTCOME_FINISHED && limit != OUTCOME_RUNNING)
            return limit;
        if (outcome != OUTCOME_RUNNING)
            return outcome;
    }
}

static void name_columns(Sheet *sheet) {
    if (sheet->options->view != VIEW_MACHINE) {
        sheet->titles[sheet->cell_count++] = "Term";
        return;
    }
    memcpy(sheet->titles, notation_state_titles, sizeof notation_state_titles);
    sheet->cell_count = STATE_CELLS;
    if (shows_decoding(sheet->options))
        sheet->titles[sheet->cell_count++] = "Decoding";
}

static bool start(Tracer *tracer, const CodeTable *table) {
    bool machine = tracer->sheet.options->view == VIEW_MACHINE;
    if (machine && !tracer->style->cell_limit) {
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

static Outcome trace_term(const Style *style, Sheet sheet, const CodeTable *table,
                          uint64_t *steps) {
    static const char *const cuts[OUTCOME_FAILED + 1] = {
        [OUTCOME_OUT_OF_STEPS] = "the limit on steps was reached",
        [OUTCOME_DEFAULT_LIMIT] = "the default limit was reached; --max-steps sets another",
        [OUTCOME_OUT_OF_MEMORY] = "memory ran out",
        [OUTCOME_INTERRUPTED] = "it was interrupted, or time ran out"};
    Tracer tracer = {
        .style = style, .sheet = sheet, .budget.cap = sheet.options->budget.max_memory};
    tracer.mam = MAM_EMPTY(&tracer.budget);
    tracer.term = tracer.reduct = tracer.decoding.term = TERM_EMPTY(&tracer.budget);
    tracer.pen = pen_open(&tracer.mam, style->cell_limit);
    tracer.sheet.mam = &tracer.mam;

    Outcome outcome = OUTCOME_OUT_OF_MEMORY;
    bool started = start(&tracer, table);
    if (style->begin_run)
        style->begin_run(&tracer.sheet);
    if (started)
        outcome = write_rows(&tracer);
    if (style->end_run)
        style->end_run(&tracer.sheet, cuts[outcome]);
    *steps = tracer.sheet.step;

    if (tracer.interpreter)
        interpreter_close(tracer.interpreter);
    mam_close(&tracer.mam);
    pen_close(&tracer.pen);
    term_free(&tracer.term);
    term_free(&tracer.reduct);
    term_free(&tracer.decoding.term);
    BUDGET_FREE(&tracer.budget, tracer.sheet.held);
    return outcome;
}

Outcome trace_terms(const CodeTable *tables, size_t count, const TraceOptions *options, FILE *out,
                    uint64_t *steps) {
    static const Style *const styles[] = {[TRACE_TEXT] = &style_text,
                                          [TRACE_KINDS] = &style_kinds,
                                          [TRACE_JSON] = &style_json,
                                          [TRACE_LATEX] = &style_latex,
                                          [TRACE_HTML] = &style_html};
    const Style *style = styles[options->format];
    Sheet sheet = {.options = options, .out = out, .term_count = count};
    name_columns(&sheet);
    Outcome outcome = OUTCOME_FINISHED;
    if (style->begin)
        style->begin(options, out);
    for (sheet.number = 1; sheet.number <= count && outcome == OUTCOME_FINISHED; sheet.number++)
        outcome = trace_term(style, sheet, &tables[sheet.number - 1], steps);
    if (style->end)
        style->end(out);
    return outcome;
}

Outcome trace_for_stepper(const CodeTable *table, View view, const ReferenceLimits *limits,
                          FILE *out) {
    TraceOptions options = {.format = TRACE_HTML, .view = view, .budget = *limits};
    Sheet sheet = {.options = &options, .out = out, .number = 1, .term_count = 1};
    name_columns(&sheet);
    uint64_t steps = 0;
    return trace_term(&style_stepper, sheet, table, &steps);
}

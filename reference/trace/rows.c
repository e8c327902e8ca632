/* Makes the rows of a trace in each view, and hands them to a format. */
#include "reference/trace.h"

#include "reference/interpreter.h"
#include "reference/theorems/calculus.h"
#include "reference/theorems/decode.h"
#include "reference/trace/format.h"

#include <string.h>

typedef struct {
    const Style *style;
    Sheet sheet;
    Memory memory;
    Pen pen;
    Mam mam;
    State state;
    Decoding decoding;
    Term term, reduct; /* in the views of a calculus */
    Place redex;
    Interpreter *interpreter; /* stands in for the machine where no state is shown */
} Tracer;

static bool step_machine(Tracer *tracer) {
    Transition transition;
    if (tracer->interpreter) {
        Outcome state = interpreter_step(tracer->interpreter, &transition);
        tracer->memory.exhausted |= state == OUTCOME_OUT_OF_MEMORY;
        if (state != OUTCOME_RUNNING)
            return false;
    } else if (!mam_step(&tracer->mam, &tracer->state, &transition)) {
        return false;
    }
    tracer->sheet.rule = transition_name(transition);
    return true;
}

static bool step_calculus(Tracer *tracer) {
    if (tracer->redex == NOWHERE)
        return false;
    Term term = tracer->term;
    bool beta = tracer->sheet.options->view == VIEW_BETA;
    bool multiplicative = term_at(&term, tracer->redex)->kind == TERM_APPLICATION;
    tracer->sheet.rule =
        beta ? "beta" : transition_name(multiplicative ? TRANSITION_M : TRANSITION_E);
    if (!(beta ? calculus_beta : calculus_step)(&term, tracer->redex, &tracer->mam.variables,
                                                &tracer->reduct))
        return false;
    tracer->term = tracer->reduct;
    tracer->reduct = term;
    tracer->redex = calculus_redex(&tracer->term);
    return true;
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
        if (tracer->memory.exhausted)
            return OUTCOME_OUT_OF_MEMORY;
        tracer->style->row(sheet);

        /* A run that needs no further step has finished, whatever the budget says. */
        Outcome outcome = OUTCOME_FINISHED;
        bool allowed = limits_allow_step(&sheet->options->budget, tracer->style->default_steps,
                                         sheet->step, tracer->pen.nodes, &outcome);
        if (ferror(sheet->out))
            return outcome == OUTCOME_INTERRUPTED ? outcome : OUTCOME_FAILED;
        bool stepped =
            sheet->options->view == VIEW_MACHINE ? step_machine(tracer) : step_calculus(tracer);
        if (!stepped && !tracer->memory.exhausted)
            return OUTCOME_FINISHED;
        if (!allowed)
            return outcome;
        if (!stepped)
            return OUTCOME_OUT_OF_MEMORY;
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
        tracer->interpreter = interpreter_open(table, UINT64_MAX, tracer->memory.limit);
        return tracer->interpreter != NULL;
    }
    if (!mam_open(&tracer->mam, table, &tracer->memory, &tracer->state))
        return false;
    if (machine)
        return true;
    if (!pile_append(&tracer->term, tracer->mam.initial.items, tracer->mam.initial.count))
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
        .style = style, .sheet = sheet, .memory = {.limit = sheet.options->budget.max_memory}};
    tracer.mam.region.memory = &tracer.memory;
    tracer.term = tracer.reduct = tracer.decoding.term = TERM_EMPTY(&tracer.memory);
    tracer.pen = pen_open(&tracer.mam, style->cell_limit);
    tracer.sheet.mam = &tracer.mam;
    tracer.sheet.held = PILE_OF(char, &tracer.memory);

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
    pile_free(&tracer.term);
    pile_free(&tracer.reduct);
    pile_free(&tracer.decoding.term);
    pile_free(&tracer.sheet.held);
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

Outcome trace_for_stepper(const CodeTable *table, View view, const ReferenceLimits *budget,
                          FILE *out) {
    TraceOptions options = {.format = TRACE_HTML, .view = view, .budget = *budget};
    Sheet sheet = {.options = &options, .out = out, .number = 1, .term_count = 1};
    name_columns(&sheet);
    uint64_t steps = 0;
    return trace_term(&style_stepper, sheet, table, &steps);
}

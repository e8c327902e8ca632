/* The loop of a reduction: rename, find the next step, write the line, and take the step. */
#include "reference/machine/notation.h"
#include "reference/textbook/capture.h"
#include "reference/textbook/last_value.h"
#include "reference/textbook/line_writer.h"
#include "reference/textbook/repeats.h"
#include "reference/textbook/strategy.h"
#include "reference/theorems/calculus.h"

#include <inttypes.h>

typedef struct {
    const TextbookOptions *options;
    const TextbookWriter *writer;
    Budget budget;
    Printer *printer; /* for values */

    /* For the terms of one table. */
    Unfolder unfolder;
    FoldShapes shapes;
    Variables variables;
    CaptureCheck captures;
    Notation notation;

    /* For one of those terms. */
    Position root;
    Term term, spare;
    Repeats repeats;
    TextBuffer names; /* the cells of a line, but for its term */
    TextbookLine line;
    uint64_t lines, nodes;  /* written so far */
    uint64_t repeated_step; /* for OUTCOME_LOOPS: the step that came back; or else UINT64_MAX */
} Reduction;

static bool take_step(Reduction *reduction, Term *term, TermPlace next) {
    bool taken = term_at(term, next)->kind == TERM_APPLICATION
                     ? calculus_beta(term, next, NULL, &reduction->spare)
                     : folding_unfold(&reduction->unfolder, term, next, &reduction->spare);
    if (taken)
        term_swap(term, &reduction->spare);
    return taken;
}

static TermPlace next_step(const Reduction *reduction, const Term *term) {
    return strategy_next(reduction->options->strategy, term, &reduction->shapes);
}

/* Whether the term is that of an earlier line. If a hash suggests so, that line is made again. */
static bool comes_back(Reduction *reduction) {
    uint64_t last = reduction->lines - 1, steps = 0;
    uint64_t line = repeats_find_line(&reduction->repeats, &reduction->term, last);
    if (line == last)
        return false;
    Term earlier = TERM_EMPTY(&reduction->budget);
    bool made = folding_load(&reduction->unfolder, reduction->root, &earlier);
    for (; made && line > 0; line--) {
        TermPlace next = next_step(reduction, &earlier);
        steps += term_at(&earlier, next)->kind == TERM_APPLICATION;
        made = take_step(reduction, &earlier, next);
    }
    bool equal = made && term_equal(&earlier, &reduction->term);
    if (equal && steps < reduction->line.step)
        reduction->repeated_step = steps;
    term_free(&earlier);
    return equal;
}

static void add_name(Reduction *reduction, Variable variable) {
    variables_write(&reduction->variables, variable, &reduction->names);
    text_append(&reduction->budget, &reduction->names, "", 1);
}

/* `unfolded` counts only for RULE_UNFOLD. */
static bool write_line(Reduction *reduction, LineRule rule, Variable unfolded, TermPlace next) {
    reduction->names.count = 0;
    if (rule == RULE_UNFOLD)
        add_name(reduction, unfolded);
    size_t renames = reduction->names.count;
    for (size_t i = 0; i < reduction->captures.renames.count; i++) {
        add_name(reduction, reduction->captures.renames.items[i].from);
        add_name(reduction, reduction->captures.renames.items[i].to);
    }
    notation_clear(&reduction->notation);
    notation_term(&reduction->notation, &reduction->term, (NotationMarks){NOWHERE, next});
    if (reduction->budget.shortage)
        return false;
    TextbookLine *line = &reduction->line;
    line->step += rule == RULE_BETA;
    line->rule = rule;
    line->term = reduction->notation.text.items;
    line->unfolded = rule == RULE_UNFOLD ? reduction->names.items : NULL;
    line->rename_count = reduction->captures.renames.count;
    line->renames = line->rename_count ? reduction->names.items + renames : NULL;
    reduction->writer->line(line);
    reduction->lines++;
    reduction->nodes += reduction->term.count;
    return true;
}

/* OUTCOME_RUNNING if the next step may be taken. */
static Outcome check_next(Reduction *reduction, TermPlace next) {
    const ReferenceLimits *limits = &reduction->options->limits;
    if (next == NOWHERE)
        return OUTCOME_FINISHED;
    if (comes_back(reduction) || repeats_unfolding(&reduction->repeats, &reduction->term, next))
        return OUTCOME_LOOPS;
    if (ferror(reduction->line.out))
        return OUTCOME_FAILED;
    if (!limits->limit_steps && reduction->nodes >= TEXTBOOK_NODES)
        return OUTCOME_DEFAULT_LIMIT;
    Outcome outcome =
        limits_check(limits, reduction->writer->default_steps, reduction->line.step, 0);
    bool is_beta = term_at(&reduction->term, next)->kind == TERM_APPLICATION;
    return is_beta || outcome == OUTCOME_INTERRUPTED ? outcome : OUTCOME_RUNNING;
}

static Outcome outcome_of_shortage(const Budget *budget) {
    return budget->shortage == SHORTAGE_STOPPED ? OUTCOME_INTERRUPTED : OUTCOME_OUT_OF_MEMORY;
}

static Outcome write_lines(Reduction *reduction) {
    Term *term = &reduction->term;
    LineRule rule = RULE_START;
    Variable unfolded = 0;
    bool fits =
        !reduction->budget.shortage && folding_load(&reduction->unfolder, reduction->root, term);
    while (fits && capture_avoid(&reduction->captures, term)) {
        TermPlace next = next_step(reduction, term);
        if (!write_line(reduction, rule, unfolded, next))
            break;
        Outcome outcome = check_next(reduction, next);
        if (outcome != OUTCOME_RUNNING)
            return outcome;
        rule = term_at(term, next)->kind == TERM_APPLICATION ? RULE_BETA : RULE_UNFOLD;
        unfolded = term_at(term, next)->variable;
        fits = take_step(reduction, term, next);
    }
    return outcome_of_shortage(&reduction->budget);
}

/* Returns the value of the term, which must be normal; or NULL on a shortage. */
static const char *find_value(Reduction *reduction) {
    reduction->names.count = 0;
    bool found = folding_unfold_all(&reduction->unfolder, &reduction->term, &reduction->spare) &&
                 last_value_write(reduction->printer, &reduction->unfolder.terms.table,
                                  &reduction->spare, reduction->notation.limit, &reduction->names);
    return found ? reduction->names.items : NULL;
}

static void describe_ending(const Reduction *reduction, bool is_normal, TextbookEnding *ending) {
    static const char *const forms[] = {[STRATEGY_HEAD] = "a head normal form",
                                        [STRATEGY_NAME] = "a weak head normal form",
                                        [STRATEGY_VALUE] = "a weak normal form"};
    static const char *const causes[] = {[OUTCOME_OUT_OF_STEPS] = "the limit on steps",
                                         [OUTCOME_DEFAULT_LIMIT] = "the default limit",
                                         [OUTCOME_OUT_OF_MEMORY] = "the limit on memory",
                                         [OUTCOME_INTERRUPTED] = "the clock or a signal",
                                         [OUTCOME_FAILED] = "a failed write"};
    char steps[48], *text = ending->sentence;
    size_t room = sizeof ending->sentence;
    snprintf(steps, sizeof steps, "%" PRIu64 " β-step%s", ending->steps,
             ending->steps == 1 ? "" : "s");
    if (ending->outcome == OUTCOME_FINISHED)
        snprintf(text, room, "%s to %s", steps,
                 is_normal ? "the normal form" : forms[reduction->options->strategy]);
    else if (ending->outcome != OUTCOME_LOOPS)
        snprintf(text, room, "%s, and then %s cuts the reduction", steps, causes[ending->outcome]);
    else if (reduction->repeated_step == UINT64_MAX)
        snprintf(text, room, "%s, and then a definition unfolds to itself for ever", steps);
    else
        snprintf(text, room,
                 "%s, and the term of step %" PRIu64 " comes back, so the reduction never ends",
                 steps, reduction->repeated_step);
}

static TextbookEnding reduce_term(Reduction *reduction, Position root) {
    reduction->root = root;
    reduction->line.run++;
    reduction->line.step = reduction->lines = reduction->nodes = 0;
    reduction->repeated_step = UINT64_MAX;
    TextbookEnding ending = {.outcome = write_lines(reduction)};
    ending.steps = reduction->line.step;
    repeats_clear(&reduction->repeats);
    bool is_normal =
        ending.outcome == OUTCOME_FINISHED &&
        strategy_next(STRATEGY_NORMAL, &reduction->term, &reduction->shapes) == NOWHERE;
    const char *value = is_normal ? find_value(reduction) : NULL;
    if (is_normal && !value)
        ending.outcome = outcome_of_shortage(&reduction->budget);
    describe_ending(reduction, is_normal, &ending);
    if (reduction->lines > 0)
        reduction->writer->end_run(&reduction->line, &ending, value);
    return ending;
}

/* Reduces the terms at some roots of one table. */
static TextbookEnding reduce_terms(Reduction *reduction, FoldedTerms terms, size_t first,
                                   size_t count) {
    Budget *budget = &reduction->budget;
    size_t line_bytes = reduction->options->line_bytes;
    reduction->unfolder = (Unfolder){.terms = terms, .budget = budget};
    reduction->captures = (CaptureCheck){.variables = &reduction->variables};
    if (variables_open(&reduction->variables, &terms.table, budget))
        strategy_find_shapes(&reduction->unfolder, &reduction->shapes);
    reduction->notation = notation_open_for_terms(
        &reduction->variables, line_bytes ? line_bytes : reduction->writer->line_bytes);
    TextbookEnding ending = {.outcome = OUTCOME_FINISHED};
    for (size_t i = first; i < first + count && ending.outcome == OUTCOME_FINISHED; i++)
        ending = reduce_term(reduction, terms.roots[i]);
    notation_close(&reduction->notation);
    capture_close(&reduction->captures);
    variables_close(&reduction->variables);
    BUDGET_FREE(budget, reduction->shapes);
    folding_close(&reduction->unfolder);
    return ending;
}

TextbookEnding textbook_write(const Terms *terms, size_t first, size_t count,
                              const TextbookOptions *options, FILE *out) {
    const ReferenceLimits *limits = &options->limits;
    /* The printer has a cap of its own. It holds one value, where the rest holds several terms. */
    PrintOptions print = {.format = FORMAT_VALUE,
                          .unicode = options->format != TEXTBOOK_JSON || options->keeps_lambdas,
                          .quiet = true,
                          .max_memory = limits->max_memory / 3,
                          .stopped = limits->interrupted};
    Reduction reduction = {
        .options = options,
        .writer = &line_writers[options->format],
        .budget = {.cap = limits->max_memory - print.max_memory, .stopped = limits->interrupted},
        .printer = printer_create(NULL, &print),
        .line = {.options = options, .out = out}};
    reduction.term = reduction.spare = TERM_EMPTY(&reduction.budget);
    reduction.repeats.budget = &reduction.budget;
    if (reduction.printer)
        printer_define(reduction.printer, options->definitions);
    else
        budget_fail(&reduction.budget, SHORTAGE_SYSTEM);

    fputs(reduction.writer->head, out);
    TextbookEnding ending = {.outcome = OUTCOME_FINISHED};
    if (terms->outline.folded.roots)
        ending = reduce_terms(&reduction, terms->outline.folded, first, count);
    else
        for (size_t i = first; i < first + count && ending.outcome == OUTCOME_FINISHED; i++)
            ending = reduce_terms(&reduction,
                                  (FoldedTerms){terms->tables[i], .roots = &(Position){0}}, 0, 1);
    fputs(reduction.writer->foot, out);

    term_free(&reduction.term);
    term_free(&reduction.spare);
    BUDGET_FREE(&reduction.budget, reduction.names);
    if (reduction.printer)
        printer_close(reduction.printer);
    return ending;
}

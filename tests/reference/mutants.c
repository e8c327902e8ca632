/* Breaks the machine on purpose, and sees that lamc check notices. The linker sends the checker's
 * calls of mam_step here, so the program itself needs no switch for it. */
#include "frontend/read.h"
#include "reference/machine/mam.h"
#include "reference/theorems.h"
#include "tests/support/tap.h"

#include <stdlib.h>
#include <string.h>

/* A transition as the sound machine made it, for a mutant to tamper with. */
typedef struct {
    Mam *mam;
    MamState before, after;
    Transition transition;
    bool applies;
    unsigned number; /* from 1 */
} Move;

static void *take(Move *move, size_t size) {
    void *bytes = arena_alloc(move->mam->arena, 1, size);
    if (!bytes)
        abort();
    return bytes;
}

static void sound(Move *move) {
    (void)move;
}

static void skip_renaming(Move *move) {
    if (move->transition == TRANSITION_E)
        move->after.code = move->before.environment->code;
}

static void reorder_arguments(Move *move) {
    const MamStack *top = move->after.stack;
    if (move->transition != TRANSITION_C1 || !top->next)
        return;
    MamStack *swapped = take(move, 2 * sizeof *swapped);
    swapped[0] = (MamStack){top->next->code, top->next->origin, &swapped[1]};
    swapped[1] = (MamStack){top->code, top->origin, top->next->next};
    move->after.stack = swapped;
}

static void keep_environment(Move *move, Transition when) {
    if (move->transition == when)
        move->after.environment = move->before.environment;
}

static void drop_open_marker(Move *move) {
    keep_environment(move, TRANSITION_C2);
}

static void drop_close_marker(Move *move) {
    keep_environment(move, TRANSITION_C4);
}

static void drop_substitution(Move *move) {
    keep_environment(move, TRANSITION_M);
}

static void close_wrong_scope(Move *move) {
    if (move->transition != TRANSITION_C4 || !move->after.frame)
        return;
    MamEnvironment *marker = take(move, sizeof *marker);
    *marker = *move->after.environment;
    marker->variable = move->after.frame->variable;
    move->after.environment = marker;
}

static void backtrack_instead(Move *move, Transition of) {
    if (move->transition != of)
        return;
    move->after = move->before;
    move->after.phase = PHASE_BACKTRACK;
    move->transition = TRANSITION_C3;
}

static void skip_redex(Move *move) {
    backtrack_instead(move, TRANSITION_M);
}

static void skip_substitution(Move *move) {
    backtrack_instead(move, TRANSITION_E);
}

/* Call by value: goes into the argument of an abstraction. */
static void argument_first(Move *move) {
    if (move->transition != TRANSITION_M)
        return;
    const MamState *before = &move->before;
    MamFrame *frame = take(move, sizeof *frame);
    *frame = (MamFrame){.code = before->code, .stack = before->stack->next, .next = before->frame};
    move->after = (MamState){frame, before->stack->code, NULL, before->environment, PHASE_EVALUATE};
    move->transition = TRANSITION_C6;
}

static void reevaluate_result(Move *move) {
    if (move->transition == TRANSITION_C5)
        move->after.phase = PHASE_EVALUATE;
}

static void shorten_chains(Move *move) {
    if (move->transition == TRANSITION_E && move->after.code->kind == TERM_VARIABLE)
        move->after.code = move->after.environment->next->code;
}

static void substitute_wrong_argument(Move *move) {
    if (move->transition != TRANSITION_M || !move->after.stack)
        return;
    MamEnvironment *entry = take(move, sizeof *entry);
    *entry = *move->after.environment;
    entry->code = move->after.stack->code;
    move->after.environment = entry;
}

static void forget_abstraction(Move *move) {
    if (move->transition == TRANSITION_C4)
        move->after.code = move->before.code;
}

static void reuse_variable_in_frame(Move *move) {
    if (move->transition != TRANSITION_C2 || !move->before.frame)
        return;
    MamFrame *frame = take(move, sizeof *frame);
    *frame = *move->after.frame;
    frame->variable = move->before.frame->variable;
    move->after.frame = frame;
}

static void substitute_twice(Move *move) {
    if (move->transition != TRANSITION_M)
        return;
    MamEnvironment *entry = take(move, sizeof *entry);
    *entry = *move->after.environment;
    entry->next = move->after.environment;
    move->after.environment = entry;
}

static void idle(Move *move, Transition as) {
    move->after = move->before;
    move->transition = as;
}

static void idle_evaluating(Move *move) {
    idle(move, TRANSITION_C1);
}

/* The third bound follows from the other two, so the first has to be used up before it fails. */
static void idle_backtracking(Move *move) {
    idle(move, move->number <= move->mam->initial.count ? TRANSITION_C1 : TRANSITION_C5);
}

static void stop_early(Move *move) {
    move->applies &= move->transition != TRANSITION_C6;
}

static void misname_transition(Move *move) {
    if (move->transition == TRANSITION_C5)
        move->transition = TRANSITION_C6;
}

static void (*mutation)(Move *move);
static unsigned moves;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
bool __real_mam_step(Mam *mam, MamState *state, Transition *transition);
bool __wrap_mam_step(Mam *mam, MamState *state, Transition *transition);

bool __wrap_mam_step(Mam *mam, MamState *state, Transition *transition) {
    Move move = {.mam = mam, .before = *state, .after = *state, .number = ++moves};
    move.applies = __real_mam_step(mam, &move.after, &move.transition);
    if (move.applies)
        mutation(&move);
    *state = move.after;
    *transition = move.transition;
    return move.applies;
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* The caller frees what was printed. */
static Outcome check(void (*mutant)(Move *), const char *text, Findings *findings, char **printed) {
    Terms terms;
    size_t size;
    FILE *out = open_memstream(printed, &size);
    if (!out || read_text("test", text, strlen(text), &(ReadOptions){0}, &terms) != STATUS_OK)
        abort();
    mutation = mutant;
    moves = 0;
    *findings = (Findings){0};
    Outcome outcome =
        theorems_check(terms.tables, &(ReferenceLimits){.max_memory = SIZE_MAX}, findings, out);
    theorems_report(findings, out);
    fclose(out);
    terms_free(&terms);
    return outcome;
}

#define MUTANT(function) #function, function

static const struct {
    const char *name;
    void (*mutant)(Move *);
    const char *term;
    Property caught_by;
} mutants[] = {{MUTANT(drop_open_marker), "\\x.x", PROPERTY_COMPATIBILITY},
               {MUTANT(drop_close_marker), "\\x.x", PROPERTY_COMPATIBILITY},
               {MUTANT(close_wrong_scope), "\\x y.x", PROPERTY_COMPATIBILITY},
               {MUTANT(skip_redex), "(\\x.x) (\\y.y)", PROPERTY_NORMAL_FORM},
               {MUTANT(argument_first), "(\\x.x) (\\y.y)", PROPERTY_NORMAL_FORM},
               {MUTANT(skip_substitution), "(\\x.x) (\\y.y)", PROPERTY_FREE_VARIABLES},
               {MUTANT(skip_renaming), "(\\x.x x) (\\y.y)", PROPERTY_NAMES},
               {MUTANT(reuse_variable_in_frame), "\\x y.x", PROPERTY_NAMES},
               {MUTANT(substitute_twice), "\\z.(\\x.x) z", PROPERTY_NAMES},
               {MUTANT(drop_substitution), "(\\x.x) (\\y.y)", PROPERTY_CLOSURE},
               {MUTANT(forget_abstraction), "\\x.x", PROPERTY_CLOSURE},
               {MUTANT(reevaluate_result), "\\f.(\\x.f x) (\\y.y)", PROPERTY_SUBTERM},
               {MUTANT(argument_first), "(\\x.x) (\\y.y)", PROPERTY_LO_CONTEXT},
               {MUTANT(substitute_wrong_argument), "\\a b.(\\x y.x) a b", PROPERTY_MULTIPLICATIVE},
               {MUTANT(shorten_chains), "\\z.(\\x.(\\y.y) x) z", PROPERTY_EXPONENTIAL},
               {MUTANT(forget_abstraction), "\\x y.x", PROPERTY_GARBAGE},
               {MUTANT(reorder_arguments), "\\f a b.f a b", PROPERTY_EQUALITY},
               {MUTANT(idle_evaluating), "\\x.x", PROPERTY_EVALUATION_BOUND},
               {MUTANT(idle_backtracking), "\\x.x", PROPERTY_BACKTRACKING_BOUND},
               {MUTANT(idle_backtracking), "\\x.x", PROPERTY_COMMUTATIVE_BOUND},
               {MUTANT(stop_early), "\\x.x x", PROPERTY_PROGRESS},
               {MUTANT(stop_early), "\\x.x ((\\y.y) x)", PROPERTY_BETA_STEPS},
               {MUTANT(substitute_wrong_argument), "\\a b.(\\x y.x) a b", PROPERTY_BETA_STEPS},
               {MUTANT(misname_transition), "\\x.x x", PROPERTY_INTERPRETER}};

int main(void) {
    Findings findings;
    char *printed;
    unsigned caught = 0;
    for (size_t i = 0; i < sizeof mutants / sizeof *mutants; i++) {
        bool passes = check(sound, mutants[i].term, &findings, &printed) == OUTCOME_FINISHED;
        free(printed);
        bool fails =
            check(mutants[i].mutant, mutants[i].term, &findings, &printed) == OUTCOME_FAILED &&
            findings.failed[mutants[i].caught_by];
        if (tap_ok(passes && fails, "%s is caught on %s", mutants[i].name, mutants[i].term))
            caught |= 1U << mutants[i].caught_by;
        else
            tap_note("%s", printed);
        free(printed);
    }
    tap_equal_number(caught, (1U << PROPERTY_COUNT) - 1, "each property catches some break");

    check(drop_open_marker, "\\x.x", &findings, &printed);
    char *report = strstr(printed, "\nFAIL compatibility ");
    if (report)
        *report = '\0';
    tap_equal_text(printed,
                   "Failure at transition 1, c2.\n"
                   "Before:\n  Frame        ε\n  Code         λx.x\n  Stack        ε\n"
                   "  Environment  ε\n  Phase        ▼\n"
                   "After:\n  Frame        x\n  Code         x\n  Stack        ε\n"
                   "  Environment  ε\n  Phase        ▼",
                   "a failure shows the transition, both states and the property");
    free(printed);
    return tap_done();
}

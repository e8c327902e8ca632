/* Runs the machine of mam.h in step with the linear substitution calculus, β-reduction and the
 * interpreter, and tests the paper's statements on each state and each transition. */
#include "reference/theorems.h"

#include "reference/interpreter.h"
#include "reference/machine/notation.h"
#include "reference/theorems/calculus.h"
#include "reference/theorems/decode.h"
#include "reference/theorems/equivalence.h"
#include "reference/theorems/invariant.h"

#include <inttypes.h>

enum { SHOWN_BYTES = 2000 };

static const struct {
    const char *name, *claim;
} properties[PROPERTY_COUNT] = {
    {"compatibility", "F ∝ E"},
    {"normal form", "backtracking codes are normal, and neutral if applied"},
    {"backtracking free variables", "those of backtracking codes are in the frame"},
    {"names", "variables are fresh, and stay in their scopes"},
    {"closure", "the environment defines each free variable"},
    {"subterm", "codes to evaluate are subterms of the initial term"},
    {"leftmost-outermost context", "the state's context is LO"},
    {"distillation of m", "⟦s⟧ →m ≡ ⟦s'⟧"},
    {"distillation of e", "⟦s⟧ →e ⟦s'⟧"},
    {"distillation of c4", "⟦s⟧ ≡gc* ⟦s'⟧"},
    {"distillation of other steps", "⟦s⟧ = ⟦s'⟧"},
    {"evaluation bound", "c1+c2+c3+m ≤ (1+e)·|t|"},
    {"backtracking bound", "c4+c5+c6 ≤ 2·(c1+c2+c3)"},
    {"commutative bound", "c1+…+c6 ≤ 3·(1+e)·|t|"},
    {"progress", "a final state decodes to a normal term"},
    {"beta steps", "m is the number of leftmost-outermost β-steps"},
    {"interpreter", "lamc interp makes the same transitions"},
};

typedef struct {
    Budget budget;
    Mam mam;
    FlatState flat;
    MamState before, state;
    Decoding decoded_before, decoded;
    Term beta;   /* after m β-steps; empty once it has grown too large */
    Term reduct; /* of decoded_before, or of beta */
    Transition transition;
    uint64_t counts[TRANSITION_KINDS], steps, nodes;
    Interpreter *interpreter;
    bool interpreter_agrees;
    Findings *findings;
    bool failed;
} Checker;

static bool verify(Checker *checker, Property property, bool holds) {
    if (checker->budget.shortage)
        return false;
    checker->findings->checked[property]++;
    checker->findings->failed[property] |= !holds;
    checker->failed |= !holds;
    return holds;
}

/* ⟦F,E⟧ is the state's context less the applications of the stack, which come just before it. */
static bool contexts_are_lo(const MamState *state, const Decoding *decoded) {
    TermPlace outside_stack = decoded->hole;
    for (const MamStack *item = state->stack; item; item = item->next)
        outside_stack--;
    return calculus_is_lo_context(&decoded->term, outside_stack) &&
           calculus_is_lo_context(&decoded->term, decoded->hole);
}

/* Tests the invariants, and decodes the state. False if it has no decoding. */
static bool check_state(Checker *checker) {
    FlatState *flat = &checker->flat;
    if (!flat_state_load(flat, &checker->state))
        return false;
    checker->nodes += flat->codes.count + flat->parts.count;
    bool compatible = verify(checker, PROPERTY_COMPATIBILITY, invariant_compatibility(flat));
    verify(checker, PROPERTY_NORMAL_FORM, invariant_normal_form(flat));
    verify(checker, PROPERTY_FREE_VARIABLES, invariant_backtracking_free_variables(flat));
    verify(checker, PROPERTY_NAMES, invariant_names(flat));
    verify(checker, PROPERTY_CLOSURE, invariant_closure(flat));
    verify(checker, PROPERTY_SUBTERM, invariant_subterm(flat));
    if (!compatible || !decode_state(&checker->mam, &checker->state, &checker->decoded))
        return false;
    verify(checker, PROPERTY_LO_CONTEXT, contexts_are_lo(&checker->state, &checker->decoded));
    return true;
}

/* Makes the calculus take its own next step, which must be of this kind and at this place. */
static bool reduces_at(Checker *checker, TermPlace place, TermKind kind) {
    const Term *term = &checker->decoded_before.term;
    TermPlace redex = calculus_redex(term);
    return redex != NOWHERE && redex == place && term_at(term, redex)->kind == kind &&
           calculus_step(term, redex, NULL, &checker->reduct);
}

static void check_distillation(Checker *checker) {
    const Term *before = &checker->decoded_before.term, *after = &checker->decoded.term;
    TermPlace hole = checker->decoded_before.hole;
    if (checker->transition == TRANSITION_M)
        verify(checker, PROPERTY_MULTIPLICATIVE,
               reduces_at(checker, hole - 1, TERM_APPLICATION) &&
                   equivalence_structural(&checker->reduct, after));
    else if (checker->transition == TRANSITION_E)
        verify(checker, PROPERTY_EXPONENTIAL,
               reduces_at(checker, hole, TERM_VARIABLE) && term_equal(&checker->reduct, after));
    else if (checker->transition == TRANSITION_C4)
        verify(checker, PROPERTY_GARBAGE, equivalence_gc(before, after));
    else
        verify(checker, PROPERTY_EQUALITY, term_equal(before, after));
}

static void check_bounds(Checker *checker) {
    const uint64_t *n = checker->counts;
    uint64_t evaluation = n[TRANSITION_C1] + n[TRANSITION_C2] + n[TRANSITION_C3];
    uint64_t backtracking = n[TRANSITION_C4] + n[TRANSITION_C5] + n[TRANSITION_C6];
    uint64_t bound = (1 + n[TRANSITION_E]) * checker->mam.initial.count;
    verify(checker, PROPERTY_EVALUATION_BOUND, evaluation + n[TRANSITION_M] <= bound);
    verify(checker, PROPERTY_BACKTRACKING_BOUND, backtracking <= 2 * evaluation);
    verify(checker, PROPERTY_COMMUTATIVE_BOUND, evaluation + backtracking <= 3 * bound);
}

/* One β-step for this m transition must give what the state unfolds to. */
static void check_beta_step(Checker *checker) {
    Term *beta = &checker->beta;
    TermPlace redex = beta->count ? calculus_redex(beta) : NOWHERE;
    if (redex != NOWHERE &&
        calculus_beta_size(beta, redex) > checker->mam.initial.count + CHECK_BETA_GROWTH)
        term_free(beta);
    if (beta->count == 0) {
        checker->findings->beta_skipped++;
        return;
    }
    bool stepped = redex != NOWHERE && calculus_beta(beta, redex, NULL, &checker->reduct);
    if (stepped)
        term_swap(beta, &checker->reduct);
    checker->nodes += beta->count;
    verify(checker, PROPERTY_BETA_STEPS,
           stepped && equivalence_unfolded(beta, &checker->decoded.term));
}

static void follow_interpreter(Checker *checker, Outcome expected) {
    Transition transition = checker->transition;
    Outcome outcome = interpreter_step(checker->interpreter, &transition);
    if (outcome == OUTCOME_OUT_OF_MEMORY)
        budget_fail(&checker->budget, SHORTAGE_CAP);
    checker->interpreter_agrees &= outcome == expected && transition == checker->transition;
}

static void check_transition(Checker *checker, const MamState *next) {
    Decoding spare = checker->decoded_before;
    checker->decoded_before = checker->decoded;
    checker->decoded = spare;
    checker->before = checker->state;
    checker->state = *next;
    checker->counts[checker->transition]++;
    checker->steps++;
    follow_interpreter(checker, OUTCOME_RUNNING);
    if (check_state(checker)) {
        check_distillation(checker);
        if (checker->transition == TRANSITION_M)
            check_beta_step(checker);
    }
    check_bounds(checker);
}

static void check_end(Checker *checker, bool final) {
    const MamState *state = &checker->state;
    const Term *decoded = &checker->decoded.term, *beta = &checker->beta;
    if (final) {
        verify(checker, PROPERTY_PROGRESS,
               state->phase == PHASE_BACKTRACK && !state->frame && !state->stack &&
                   calculus_is_normal(decoded, 0));
        if (beta->count)
            verify(checker, PROPERTY_BETA_STEPS,
                   calculus_is_normal(beta, 0) && equivalence_gc(beta, decoded));
        follow_interpreter(checker, OUTCOME_FINISHED);
    }
    verify(checker, PROPERTY_INTERPRETER, checker->interpreter_agrees);
}

static void show_state(Checker *checker, const char *title, const MamState *state, FILE *out) {
    Notation notation = notation_open(&checker->mam, SHOWN_BYTES);
    notation_state(&notation, state);
    fprintf(out, "%s\n", title);
    const char *cell = notation.text.items;
    for (size_t index = 0; index < STATE_CELLS && !checker->budget.shortage; index++) {
        fprintf(out, "  %-12s ", notation_state_titles[index]);
        notation_print(cell, out);
        fputc('\n', out);
        cell = notation_next(cell);
    }
    notation_close(&notation);
}

static void show_failure(Checker *checker, FILE *out) {
    if (checker->steps) {
        fprintf(out, "Failure at transition %" PRIu64 ", %s.\n", checker->steps,
                transition_name(checker->transition));
        show_state(checker, "Before:", &checker->before, out);
    }
    show_state(checker,
               checker->steps ? "After:" : "Failure in the initial state:", &checker->state, out);
}

static Outcome run(Checker *checker, const ReferenceLimits *limits) {
    Outcome outcome = OUTCOME_RUNNING;
    check_state(checker);
    while (!checker->failed && !checker->budget.shortage) {
        MamState next = checker->state;
        Transition transition;
        outcome = mam_step(&checker->mam, &next, &transition)
                      ? limits_check(limits, CHECK_DEFAULT_STEPS, checker->steps, checker->nodes)
                      : OUTCOME_FINISHED;
        if (outcome != OUTCOME_RUNNING) {
            check_end(checker, outcome == OUTCOME_FINISHED);
            break;
        }
        checker->transition = transition;
        check_transition(checker, &next);
    }
    if (checker->failed)
        return OUTCOME_FAILED;
    return checker->budget.shortage ? OUTCOME_OUT_OF_MEMORY : outcome;
}

Outcome theorems_check(const CodeTable *table, const ReferenceLimits *limits, Findings *findings,
                       FILE *out) {
    size_t interpreter_share = limits->max_memory / 4;
    Checker checker = {.budget.cap = limits->max_memory - interpreter_share,
                       .interpreter = interpreter_open(table, UINT64_MAX, interpreter_share),
                       .interpreter_agrees = true,
                       .findings = findings};
    if (!checker.interpreter)
        return OUTCOME_OUT_OF_MEMORY;
    Term *terms[] = {&checker.decoded_before.term, &checker.decoded.term, &checker.beta,
                     &checker.reduct, NULL};
    for (Term **term = terms; *term; term++)
        **term = TERM_EMPTY(&checker.budget);
    bool ready = mam_open(&checker.mam, table, &checker.budget, &checker.state) &&
                 term_copy(&checker.beta, &checker.mam.initial);
    checker.flat = flat_state_open(&checker.mam);

    Outcome outcome = ready ? run(&checker, limits) : OUTCOME_OUT_OF_MEMORY;
    if (outcome == OUTCOME_FAILED)
        show_failure(&checker, out);
    findings->transitions += checker.steps;

    for (Term **term = terms; *term; term++)
        term_free(*term);
    flat_state_close(&checker.flat);
    mam_close(&checker.mam);
    interpreter_close(checker.interpreter);
    return outcome;
}

void theorems_report(const Findings *findings, FILE *out) {
    for (size_t index = 0; index < PROPERTY_COUNT; index++) {
        const char *verdict = findings->checked[index] ? "ok" : "-";
        fprintf(out, "%-4s %-27s %7" PRIu64 "  %s\n", findings->failed[index] ? "FAIL" : verdict,
                properties[index].name, findings->checked[index], properties[index].claim);
    }
}

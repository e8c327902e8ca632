/* The transitions of the Strong MAM, on whole states. A rule is written as frame | code | stack |
 * environment | phase, where ▼ is evaluating and ▲ is backtracking. */
#include "reference/machine/mam.h"

static const void *keep(Mam *mam, const void *value, size_t size) {
    void *kept = arena_alloc(mam->arena, 1, size);
    return kept ? memcpy(kept, value, size) : NULL;
}

#define NEW(mam, type, ...) ((const type *)keep(mam, &(type){__VA_ARGS__}, sizeof(type)))

static const MamCode *code_of(Mam *mam, const Term *term) {
    MamCode *codes = arena_alloc(mam->arena, term->count, sizeof *codes);
    for (TermPlace place = 0; codes && place < term_size(term); place++) {
        const TermNode *node = term_at(term, place);
        codes[place] =
            (MamCode){node->kind, node->variable, node->origin, node->size, NULL, NULL, true};
        if (node->size > 1)
            codes[place].left = &codes[place + 1];
        if (node->kind == TERM_APPLICATION)
            codes[place].right = &codes[term_right(term, place)];
    }
    return codes;
}

bool mam_open(Mam *mam, const CodeTable *table, Budget *budget, MamState *state) {
    *mam = MAM_EMPTY(budget);
    mam->arena = arena_open(budget);
    *state = (MamState){.phase = PHASE_EVALUATE};
    if (mam->arena && variables_open(&mam->variables, table, budget) &&
        term_load(&mam->initial, table, &mam->variables))
        state->code = code_of(mam, &mam->initial);
    return state->code != NULL;
}

void mam_close(Mam *mam) {
    arena_close(mam->arena);
    variables_close(&mam->variables);
    term_free(&mam->initial);
    term_free(&mam->scratch);
    BUDGET_FREE(mam->budget, mam->pending);
}

bool mam_flatten(Mam *mam, const MamCode *code, Term *term) {
    TermNode *node = term_extend(term, code->size);
    for (mam->pending.count = 0; node;) {
        const MamCode *end = code + (code->in_row ? code->size : 1);
        for (const MamCode *next = code; next < end; next++)
            *node++ = (TermNode){next->kind, next->variable, next->origin, next->size, NOWHERE};
        if (code->in_row && mam->pending.count == 0)
            return true;
        if (!code->in_row && code->right && !BUDGET_PUSH(mam->budget, mam->pending, code->right))
            break;
        code = code->in_row ? ARRAY_POP(mam->pending) : code->left;
    }
    return false;
}

/* The paper's t^α: a copy with fresh binders. */
static const MamCode *rename_code(Mam *mam, const MamCode *code) {
    Term *copy = &mam->scratch;
    copy->count = 0;
    if (!mam_flatten(mam, code, copy))
        return NULL;
    term_bind(copy, &mam->variables);
    for (TermPlace place = 0; place < term_size(copy); place++) {
        TermNode *node = term_at(copy, place);
        if (node->kind == TERM_ABSTRACTION)
            variables_fresh(&mam->variables, &node->variable);
        else if (node->kind == TERM_VARIABLE && !term_is_free(node))
            node->variable = term_at(copy, node->binder)->variable;
    }
    return code_of(mam, copy);
}

const MamEnvironment *mam_skip_closed(const MamEnvironment *environment) {
    for (size_t depth = 0; environment; environment = environment->next) {
        if (environment->kind == ENTRY_CLOSE)
            depth++;
        else if (depth == 0)
            break;
        else if (environment->kind == ENTRY_OPEN)
            depth--;
    }
    return environment;
}

/* E(x): the entry [x←t] or ▼x, or NULL for ⊥. */
static const MamEnvironment *look_up(const MamEnvironment *environment, Variable variable) {
    const MamEnvironment *entry = mam_skip_closed(environment);
    while (entry && entry->variable != variable)
        entry = mam_skip_closed(entry->next);
    return entry;
}

static void push_entry(Mam *mam, MamState *state, MamEntryKind kind, Variable variable,
                       const MamCode *code) {
    state->environment = NEW(mam, MamEnvironment, kind, variable, code, state->environment);
}

/* Each transition is given a state that matches the left side of its rule, and changes it. */

/* F | t u | π | E | ▼   →c1   F | t | u:π | E | ▼ */
static void transition_c1(Mam *mam, MamState *state) {
    state->stack = NEW(mam, MamStack, state->code->right, state->code->origin, state->stack);
    state->code = state->code->left;
}

/* F | λx.t | u:π | E | ▼   →m   F | t | π | [x←u]:E | ▼ */
static void transition_m(Mam *mam, MamState *state) {
    push_entry(mam, state, ENTRY_SUBSTITUTION, state->code->variable, state->stack->code);
    state->code = state->code->left;
    state->stack = state->stack->next;
}

/* F | λx.t | ε | E | ▼   →c2   x:F | t | ε | ▼x:E | ▼ */
static void transition_c2(Mam *mam, MamState *state) {
    const MamCode *code = state->code;
    state->frame = NEW(mam, MamFrame, NULL, NULL, code->variable, code->origin, state->frame);
    state->code = code->left;
    push_entry(mam, state, ENTRY_OPEN, code->variable, NULL);
}

/* F | x | π | E | ▼   →e   F | t^α | π | E | ▼   if E(x) = t */
static void transition_e(Mam *mam, MamState *state) {
    state->code = rename_code(mam, look_up(state->environment, state->code->variable)->code);
}

/* F | x | π | E | ▼   →c3   F | x | π | E | ▲   if E(x) = ▼, or x is a constant */
static void transition_c3(Mam *mam, MamState *state) {
    (void)mam;
    state->phase = PHASE_BACKTRACK;
}

/* x:F | t | ε | E | ▲   →c4   F | λx.t | ε | ▲x:E | ▲ */
static void transition_c4(Mam *mam, MamState *state) {
    const MamFrame *frame = state->frame;
    state->frame = frame->next;
    state->code = NEW(mam, MamCode, TERM_ABSTRACTION, frame->variable, frame->origin,
                      1 + state->code->size, state->code, NULL, false);
    push_entry(mam, state, ENTRY_CLOSE, frame->variable, NULL);
}

/* (t,π):F | u | ε | E | ▲   →c5   F | t u | π | E | ▲ */
static void transition_c5(Mam *mam, MamState *state) {
    const MamFrame *frame = state->frame;
    state->frame = frame->next;
    state->code = NEW(mam, MamCode, TERM_APPLICATION, 0, frame->origin,
                      1 + frame->code->size + state->code->size, frame->code, state->code, false);
    state->stack = frame->stack;
}

/* F | t | u:π | E | ▲   →c6   (t,π):F | u | ε | E | ▼ */
static void transition_c6(Mam *mam, MamState *state) {
    const MamStack *stack = state->stack;
    state->frame = NEW(mam, MamFrame, state->code, stack->next, 0, stack->origin, state->frame);
    state->code = stack->code;
    state->stack = NULL;
    state->phase = PHASE_EVALUATE;
}

/* Finds the rule whose left side the state matches. False if there is none. */
static bool find_transition(const MamState *state, Transition *transition) {
    const MamCode *code = state->code;
    if (state->phase == PHASE_BACKTRACK) {
        if (!state->stack && !state->frame)
            return false;
        *transition = state->stack         ? TRANSITION_C6
                      : state->frame->code ? TRANSITION_C5
                                           : TRANSITION_C4;
    } else if (code->kind == TERM_APPLICATION) {
        *transition = TRANSITION_C1;
    } else if (code->kind == TERM_ABSTRACTION) {
        *transition = state->stack ? TRANSITION_M : TRANSITION_C2;
    } else if (code->kind == TERM_CONSTANT) {
        *transition = TRANSITION_C3;
    } else {
        const MamEnvironment *entry = look_up(state->environment, code->variable);
        if (!entry)
            return false;
        *transition = entry->kind == ENTRY_SUBSTITUTION ? TRANSITION_E : TRANSITION_C3;
    }
    return true;
}

bool mam_step(Mam *mam, MamState *state, Transition *transition) {
    static void (*const rules[TRANSITION_KINDS])(Mam *, MamState *) = {
        transition_m,  transition_e,  transition_c1, transition_c2,
        transition_c3, transition_c4, transition_c5, transition_c6};
    MamState next = *state;
    if (!find_transition(state, transition))
        return false;
    rules[*transition](mam, &next);
    if (!mam->budget->shortage)
        *state = next;
    return !mam->budget->shortage;
}

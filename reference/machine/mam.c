/* The transitions of the Strong MAM, on whole states. */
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

static bool evaluate(Mam *mam, MamState *state, Transition *transition) {
    const MamCode *code = state->code;
    const MamEnvironment *entry =
        code->kind == TERM_VARIABLE ? look_up(state->environment, code->variable) : NULL;
    if (code->kind == TERM_APPLICATION) {
        /* F | t u | π | E | ▼   →c1   F | t | u:π | E | ▼ */
        *transition = TRANSITION_C1;
        state->code = code->left;
        state->stack = NEW(mam, MamStack, code->right, code->origin, state->stack);
    } else if (code->kind == TERM_ABSTRACTION && state->stack) {
        /* F | λx.t | u:π | E | ▼   →m   F | t | π | [x←u]:E | ▼ */
        *transition = TRANSITION_M;
        state->code = code->left;
        state->environment = NEW(mam, MamEnvironment, ENTRY_SUBSTITUTION, code->variable,
                                 state->stack->code, state->environment);
        state->stack = state->stack->next;
    } else if (code->kind == TERM_ABSTRACTION) {
        /* F | λx.t | ε | E | ▼   →c2   x:F | t | ε | ▼x:E | ▼ */
        *transition = TRANSITION_C2;
        state->frame = NEW(mam, MamFrame, NULL, NULL, code->variable, code->origin, state->frame);
        state->code = code->left;
        state->environment =
            NEW(mam, MamEnvironment, ENTRY_OPEN, code->variable, NULL, state->environment);
    } else if (entry && entry->kind == ENTRY_SUBSTITUTION) {
        /* F | x | π | E | ▼   →e   F | t^α | π | E | ▼   if E(x) = t */
        *transition = TRANSITION_E;
        state->code = rename_code(mam, entry->code);
    } else if (entry || code->kind == TERM_CONSTANT) {
        /* F | x | π | E | ▼   →c3   F | x | π | E | ▲   if E(x) = ▼ */
        *transition = TRANSITION_C3;
        state->phase = PHASE_BACKTRACK;
    } else {
        return false;
    }
    return true;
}

static bool backtrack(Mam *mam, MamState *state, Transition *transition) {
    const MamFrame *frame = state->frame;
    const MamCode *code = state->code;
    const MamStack *stack = state->stack;
    if (stack) {
        /* F | t | u:π | E | ▲   →c6   (t,π):F | u | ε | E | ▼ */
        *transition = TRANSITION_C6;
        state->frame = NEW(mam, MamFrame, code, stack->next, 0, stack->origin, frame);
        state->code = stack->code;
        state->stack = NULL;
        state->phase = PHASE_EVALUATE;
    } else if (frame && frame->code) {
        /* (t,π):F | u | ε | E | ▲   →c5   F | t u | π | E | ▲ */
        *transition = TRANSITION_C5;
        state->frame = frame->next;
        state->code = NEW(mam, MamCode, TERM_APPLICATION, 0, frame->origin,
                          1 + frame->code->size + code->size, frame->code, code, false);
        state->stack = frame->stack;
    } else if (frame) {
        /* x:F | t | ε | E | ▲   →c4   F | λx.t | ε | ▲x:E | ▲ */
        *transition = TRANSITION_C4;
        state->frame = frame->next;
        state->code = NEW(mam, MamCode, TERM_ABSTRACTION, frame->variable, frame->origin,
                          1 + code->size, code, NULL, false);
        state->environment =
            NEW(mam, MamEnvironment, ENTRY_CLOSE, frame->variable, NULL, state->environment);
    } else {
        return false;
    }
    return true;
}

bool mam_step(Mam *mam, MamState *state, Transition *transition) {
    MamState next = *state;
    bool applies = next.phase == PHASE_EVALUATE ? evaluate(mam, &next, transition)
                                                : backtrack(mam, &next, transition);
    if (!applies || mam->budget->shortage)
        return false;
    *state = next;
    return true;
}

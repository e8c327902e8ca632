/* Lists the parts of a state newest first, as its lists have them, and then reverses them. */
#include "reference/theorems/flat_state.h"

FlatState flat_state_open(Mam *mam) {
    return (FlatState){.mam = mam, .codes = TERM_EMPTY(mam->budget)};
}

void flat_state_close(FlatState *flat) {
    term_free(&flat->codes);
    BUDGET_FREE(flat->mam->budget, flat->parts);
    BUDGET_FREE(flat->mam->budget, flat->facts);
    BUDGET_FREE(flat->mam->budget, flat->open);
}

static void add_part(FlatState *flat, StatePartKind kind, Variable variable, const MamCode *code) {
    TermPlace start = term_size(&flat->codes);
    if (!code || mam_flatten(flat->mam, code, &flat->codes))
        (void)BUDGET_PUSH(flat->mam->budget, flat->parts,
                          (StatePart){kind, variable, start, term_size(&flat->codes)});
}

static void add_arguments(FlatState *flat, const MamStack *stack) {
    for (; stack; stack = stack->next)
        add_part(flat, PART_ARGUMENT, 0, stack->code);
}

bool flat_state_load(FlatState *flat, const MamState *state) {
    flat->phase = state->phase;
    flat->codes.count = flat->parts.count = 0;
    add_part(flat, PART_CODE, 0, state->code);
    add_arguments(flat, state->stack);
    size_t before_frame = flat->parts.count;
    for (const MamFrame *item = state->frame; item; item = item->next) {
        add_part(flat, item->code ? PART_FRAME_CODE : PART_FRAME_VARIABLE, item->variable,
                 item->code);
        add_arguments(flat, item->stack);
    }
    size_t before_environment = flat->parts.count;
    for (const MamEnvironment *entry = state->environment; entry; entry = entry->next)
        add_part(flat, (StatePartKind)entry->kind, entry->variable, entry->code);
    if (flat->mam->budget->shortage)
        return false;

    size_t count = flat->parts.count;
    for (size_t index = 0; index < count / 2; index++) {
        StatePart newer = flat->parts.items[index];
        flat->parts.items[index] = flat->parts.items[count - 1 - index];
        flat->parts.items[count - 1 - index] = newer;
    }
    flat->frame_start = count - before_environment;
    flat->stack_start = count - before_frame;
    term_bind(&flat->codes, &flat->mam->variables);
    Budget *budget = flat->mam->budget;
    return BUDGET_RESERVE(budget, flat->open, count) &&
           BUDGET_EXTEND(budget, flat->facts, flat->mam->variables.infos.count);
}

/* Lists the parts of a state newest first, as its lists have them, and then reverses them. */
#include "reference/theorems/flat_state.h"

Survey survey_open(Mam *mam) {
    return (Survey){.mam = mam, .codes = TERM_EMPTY(mam->budget)};
}

void survey_close(Survey *survey) {
    term_free(&survey->codes);
    BUDGET_FREE(survey->mam->budget, survey->parts);
    BUDGET_FREE(survey->mam->budget, survey->facts);
    BUDGET_FREE(survey->mam->budget, survey->open);
}

static void add_part(Survey *survey, PartKind kind, Variable variable, const Code *code) {
    Place start = term_size(&survey->codes);
    if (!code || mam_flatten(survey->mam, code, &survey->codes))
        (void)BUDGET_PUSH(survey->mam->budget, survey->parts,
                          (Part){kind, variable, start, term_size(&survey->codes)});
}

static void add_arguments(Survey *survey, const Stack *stack) {
    for (; stack; stack = stack->next)
        add_part(survey, PART_ARGUMENT, 0, stack->code);
}

bool survey_take(Survey *survey, const State *state) {
    survey->phase = state->phase;
    survey->codes.count = survey->parts.count = 0;
    add_part(survey, PART_CODE, 0, state->code);
    add_arguments(survey, state->stack);
    size_t before_frame = survey->parts.count;
    for (const Frame *item = state->frame; item; item = item->next) {
        add_part(survey, item->code ? PART_FRAME_CODE : PART_FRAME_VARIABLE, item->variable,
                 item->code);
        add_arguments(survey, item->stack);
    }
    size_t before_environment = survey->parts.count;
    for (const Environment *entry = state->environment; entry; entry = entry->next)
        add_part(survey, (PartKind)entry->kind, entry->variable, entry->code);
    if (survey->mam->budget->shortage)
        return false;

    size_t count = survey->parts.count;
    for (size_t index = 0; index < count / 2; index++) {
        Part newer = survey->parts.items[index];
        survey->parts.items[index] = survey->parts.items[count - 1 - index];
        survey->parts.items[count - 1 - index] = newer;
    }
    survey->frame_start = count - before_environment;
    survey->stack_start = count - before_frame;
    term_bind(&survey->codes, &survey->mam->variables);
    Budget *budget = survey->mam->budget;
    return BUDGET_RESERVE(budget, survey->open, count) &&
           BUDGET_EXTEND(budget, survey->facts, survey->mam->variables.infos.count);
}

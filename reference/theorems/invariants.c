/* Each invariant says something of what is older than an item, so the tests go through a state from
 * its oldest part to its newest and keep a few facts about each variable. */
#include "reference/theorems/invariants.h"

#include "reference/theorems/calculus.h"

static Facts *facts_of(const Survey *survey, Variable variable) {
    return &survey->facts.items[variable];
}

/* survey_take has made room, so neither this nor a push on survey->open can fail. */
static void forget(Survey *survey) {
    memset(survey->facts.items, 0, survey->facts.count * sizeof(Facts));
    survey->open.count = 0;
}

static void push_open(Survey *survey, Variable variable) {
    survey->open.items[survey->open.count++] = variable;
}

/* Whether the innermost open scope is that of the variable. */
static bool pop_open(Survey *survey, Variable variable) {
    return survey->open.count && ARRAY_POP(survey->open) == variable;
}

/* F ∝ E: closed scopes are well-parenthesized, and the open ones are the frame's variables. */
bool invariant_compatibility(Survey *survey) {
    survey->open.count = 0;
    for (size_t index = 0; index < survey->frame_start; index++) {
        const Part *part = &survey->parts.items[index];
        if (part->kind == PART_OPEN)
            push_open(survey, part->variable);
        if (part->kind == PART_CLOSE && !pop_open(survey, part->variable))
            return false;
    }
    for (size_t index = survey->stack_start; index-- > survey->frame_start;) {
        const Part *part = &survey->parts.items[index];
        if (part->kind == PART_FRAME_VARIABLE && !pop_open(survey, part->variable))
            return false;
    }
    return survey->open.count == 0;
}

/* Whether backtracking has made the part's code. */
static bool is_finished(const Survey *survey, const Part *part) {
    return part->kind == PART_FRAME_CODE ||
           (part->kind == PART_CODE && survey->phase == PHASE_BACKTRACK);
}

/* A backtracking code is normal, and neutral if it has arguments. The t of a pair is neutral. */
bool invariant_normal_form(Survey *survey) {
    for (size_t index = survey->frame_start; index < survey->parts.count; index++) {
        const Part *part = &survey->parts.items[index];
        bool applied = part->kind == PART_FRAME_CODE || index > survey->stack_start;
        if (is_finished(survey, part) &&
            !(applied ? calculus_is_neutral : calculus_is_normal)(&survey->codes, part->start))
            return false;
    }
    return true;
}

static bool free_variables_defined(const Survey *survey, const Part *part) {
    for (Place place = part->start; place < part->end; place++) {
        const TermNode *node = term_at(&survey->codes, place);
        if (term_is_free(node) && !facts_of(survey, node->variable)->defined)
            return false;
    }
    return true;
}

/* The free variables of a backtracking code, and of the t of a pair, are in the frame below. */
bool invariant_backtracking_free_variables(Survey *survey) {
    forget(survey);
    for (size_t index = survey->frame_start; index < survey->parts.count; index++) {
        const Part *part = &survey->parts.items[index];
        if (part->kind == PART_FRAME_VARIABLE)
            facts_of(survey, part->variable)->defined = index + 1;
        if (is_finished(survey, part) && !free_variables_defined(survey, part))
            return false;
    }
    return true;
}

/* Takes one more entry of the environment into the facts. */
static void define(Survey *survey, size_t index) {
    const Part *part = &survey->parts.items[index];
    Facts *facts = facts_of(survey, part->variable);
    if (part->kind != PART_CLOSE) {
        facts->defined = index + 1;
        facts->opened = part->kind == PART_OPEN ? index + 1 : facts->opened;
        push_open(survey, part->variable);
        return;
    }
    facts->closed = index + 1;
    while (facts->defined && survey->open.count)
        facts_of(survey, ARRAY_POP(survey->open))->defined = 0;
}

/* The free variables of [x←t] are defined below it, and all others in the whole environment. */
bool invariant_closure(Survey *survey) {
    forget(survey);
    for (size_t index = 0; index < survey->parts.count; index++) {
        if (!free_variables_defined(survey, &survey->parts.items[index]))
            return false;
        if (index < survey->frame_start)
            define(survey, index);
    }
    return true;
}

static bool has_variable(const Part *part) {
    return part->kind <= PART_FRAME_VARIABLE;
}

/* In a range of parts, the variable of [x←t], ▼x or a frame's x occurs in nothing older, or in t.
 */
static bool are_fresh(Survey *survey, size_t start, size_t end) {
    forget(survey);
    for (size_t index = start; index < end; index++) {
        const Part *part = &survey->parts.items[index];
        for (Place place = part->start; place < part->end; place++) {
            const TermNode *node = term_at(&survey->codes, place);
            if (node->kind != TERM_APPLICATION)
                facts_of(survey, node->variable)->seen = true;
        }
        if (has_variable(part)) {
            Facts *facts = facts_of(survey, part->variable);
            if (facts->seen && part->kind != PART_CLOSE)
                return false;
            facts->seen = true;
        }
    }
    return true;
}

/* With E = E':▼x:E'' and F = F':x:F'', E' defines no free variable of F''. */
static bool frames_predate_scopes(const Survey *survey) {
    size_t newest = 0;
    for (size_t index = survey->frame_start; index < survey->stack_start; index++) {
        const Part *part = &survey->parts.items[index];
        if (part->kind == PART_FRAME_VARIABLE && facts_of(survey, part->variable)->opened &&
            newest > facts_of(survey, part->variable)->opened)
            return false;
        for (Place place = part->start; place < part->end; place++) {
            const TermNode *node = term_at(&survey->codes, place);
            if (term_is_free(node) && facts_of(survey, node->variable)->defined > newest)
                newest = facts_of(survey, node->variable)->defined;
        }
    }
    return true;
}

static bool may_occur(const Survey *survey, Variable variable, size_t index) {
    const Facts *facts = facts_of(survey, variable);
    return !facts->abstracted || (facts->opened <= index + 1 && index + 1 <= facts->closed);
}

/* The variable of λx.t occurs only in t and in the closed scope ▲x:Ew:▼x. */
static bool abstractions_keep_their_variables(Survey *survey) {
    for (Place place = 0; place < term_size(&survey->codes); place++) {
        const TermNode *node = term_at(&survey->codes, place);
        if (node->kind != TERM_ABSTRACTION)
            continue;
        if (facts_of(survey, node->variable)->abstracted)
            return false;
        facts_of(survey, node->variable)->abstracted = true;
    }
    for (size_t index = 0; index < survey->parts.count; index++) {
        const Part *part = &survey->parts.items[index];
        if (has_variable(part) && !may_occur(survey, part->variable, index))
            return false;
        for (Place place = part->start; place < part->end; place++) {
            const TermNode *node = term_at(&survey->codes, place);
            if (term_is_free(node) && !may_occur(survey, node->variable, index))
                return false;
        }
    }
    return true;
}

bool invariant_names(Survey *survey) {
    if (!are_fresh(survey, 0, survey->frame_start) ||
        !are_fresh(survey, survey->frame_start, survey->stack_start))
        return false;
    forget(survey);
    for (size_t index = 0; index < survey->frame_start; index++)
        define(survey, index);
    return frames_predate_scopes(survey) && abstractions_keep_their_variables(survey);
}

/* Every code but those that backtracking has made is, up to names, the subterm of the initial term
 * that it claims to come from. */
bool invariant_subterm(Survey *survey) {
    const Term *initial = &survey->mam->initial;
    for (size_t index = 0; index < survey->parts.count; index++) {
        const Part *part = &survey->parts.items[index];
        if (part->start == part->end || is_finished(survey, part))
            continue;
        const TermNode *code = term_at(&survey->codes, part->start);
        const TermNode *original = term_at(initial, code->origin);
        if (code->size != original->size)
            return false;
        for (Place offset = 0; offset < code->size; offset++)
            if (code[offset].kind != original[offset].kind)
                return false;
    }
    return true;
}

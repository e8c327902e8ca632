/* Most invariants relate an item to the items that are older than it. So the tests go through a
 * state from its oldest part to its newest, and keep a few facts about each variable. */
#include "reference/theorems/invariant.h"

#include "reference/theorems/calculus.h"

static VariableFacts *facts_of(const FlatState *flat, Variable variable) {
    return &flat->facts.items[variable];
}

/* flat_state_load has reserved the room that this function and push_open use. */
static void clear_facts(FlatState *flat) {
    memset(flat->facts.items, 0, flat->facts.count * sizeof(VariableFacts));
    flat->open.count = 0;
}

static void push_open(FlatState *flat, Variable variable) {
    flat->open.items[flat->open.count++] = variable;
}

/* Whether the innermost open scope is that of the variable. */
static bool pop_open(FlatState *flat, Variable variable) {
    return flat->open.count && ARRAY_POP(flat->open) == variable;
}

/* F ∝ E: closed scopes are well-parenthesized, and the open ones are the frame's variables. */
bool invariant_compatibility(FlatState *flat) {
    flat->open.count = 0;
    for (size_t index = 0; index < flat->frame_start; index++) {
        const StatePart *part = &flat->parts.items[index];
        if (part->kind == PART_OPEN)
            push_open(flat, part->variable);
        if (part->kind == PART_CLOSE && !pop_open(flat, part->variable))
            return false;
    }
    for (size_t index = flat->stack_start; index-- > flat->frame_start;) {
        const StatePart *part = &flat->parts.items[index];
        if (part->kind == PART_FRAME_VARIABLE && !pop_open(flat, part->variable))
            return false;
    }
    return flat->open.count == 0;
}

/* Whether backtracking has made the part's code. */
static bool is_backtracked(const FlatState *flat, const StatePart *part) {
    return part->kind == PART_FRAME_CODE ||
           (part->kind == PART_CODE && flat->phase == PHASE_BACKTRACK);
}

/* A backtracking code is normal, and neutral if it has arguments. The t of a pair is neutral. */
bool invariant_normal_form(FlatState *flat) {
    for (size_t index = flat->frame_start; index < flat->parts.count; index++) {
        const StatePart *part = &flat->parts.items[index];
        bool applied = part->kind == PART_FRAME_CODE || index > flat->stack_start;
        if (is_backtracked(flat, part) &&
            !(applied ? calculus_is_neutral : calculus_is_normal)(&flat->codes, part->start))
            return false;
    }
    return true;
}

static bool free_variables_defined(const FlatState *flat, const StatePart *part) {
    for (TermPlace place = part->start; place < part->end; place++) {
        const TermNode *node = term_at(&flat->codes, place);
        if (term_is_free(node) && !facts_of(flat, node->variable)->defined)
            return false;
    }
    return true;
}

/* The free variables of a backtracking code, and of the t of a pair, are in the frame below. */
bool invariant_backtracking_free_variables(FlatState *flat) {
    clear_facts(flat);
    for (size_t index = flat->frame_start; index < flat->parts.count; index++) {
        const StatePart *part = &flat->parts.items[index];
        if (part->kind == PART_FRAME_VARIABLE)
            facts_of(flat, part->variable)->defined = index + 1;
        if (is_backtracked(flat, part) && !free_variables_defined(flat, part))
            return false;
    }
    return true;
}

/* Takes one more entry of the environment into the facts. */
static void define(FlatState *flat, size_t index) {
    const StatePart *part = &flat->parts.items[index];
    VariableFacts *facts = facts_of(flat, part->variable);
    if (part->kind != PART_CLOSE) {
        facts->defined = index + 1;
        facts->opened = part->kind == PART_OPEN ? index + 1 : facts->opened;
        push_open(flat, part->variable);
        return;
    }
    facts->closed = index + 1;
    while (facts->defined && flat->open.count)
        facts_of(flat, ARRAY_POP(flat->open))->defined = 0;
}

/* The free variables of [x←t] are defined below it, and all others in the whole environment. */
bool invariant_closure(FlatState *flat) {
    clear_facts(flat);
    for (size_t index = 0; index < flat->parts.count; index++) {
        if (!free_variables_defined(flat, &flat->parts.items[index]))
            return false;
        if (index < flat->frame_start)
            define(flat, index);
    }
    return true;
}

static bool has_variable(const StatePart *part) {
    return part->kind <= PART_FRAME_VARIABLE;
}

/* Within a range of parts, the variable x of [x←t], of ▼x or of a frame item must occur in no older
 * part, nor in t. */
static bool are_fresh(FlatState *flat, size_t start, size_t end) {
    clear_facts(flat);
    for (size_t index = start; index < end; index++) {
        const StatePart *part = &flat->parts.items[index];
        for (TermPlace place = part->start; place < part->end; place++) {
            const TermNode *node = term_at(&flat->codes, place);
            if (node->kind != TERM_APPLICATION)
                facts_of(flat, node->variable)->seen = true;
        }
        if (has_variable(part)) {
            VariableFacts *facts = facts_of(flat, part->variable);
            if (facts->seen && part->kind != PART_CLOSE)
                return false;
            facts->seen = true;
        }
    }
    return true;
}

/* With E = E':▼x:E'' and F = F':x:F'', E' defines no free variable of F''. */
static bool frames_predate_scopes(const FlatState *flat) {
    size_t newest = 0;
    for (size_t index = flat->frame_start; index < flat->stack_start; index++) {
        const StatePart *part = &flat->parts.items[index];
        if (part->kind == PART_FRAME_VARIABLE && facts_of(flat, part->variable)->opened &&
            newest > facts_of(flat, part->variable)->opened)
            return false;
        for (TermPlace place = part->start; place < part->end; place++) {
            const TermNode *node = term_at(&flat->codes, place);
            if (term_is_free(node) && facts_of(flat, node->variable)->defined > newest)
                newest = facts_of(flat, node->variable)->defined;
        }
    }
    return true;
}

static bool may_occur(const FlatState *flat, Variable variable, size_t index) {
    const VariableFacts *facts = facts_of(flat, variable);
    return !facts->abstracted || (facts->opened <= index + 1 && index + 1 <= facts->closed);
}

/* The variable of λx.t occurs only in t and in the closed scope ▲x:Ew:▼x. */
static bool abstractions_keep_their_variables(FlatState *flat) {
    for (TermPlace place = 0; place < term_size(&flat->codes); place++) {
        const TermNode *node = term_at(&flat->codes, place);
        if (node->kind != TERM_ABSTRACTION)
            continue;
        if (facts_of(flat, node->variable)->abstracted)
            return false;
        facts_of(flat, node->variable)->abstracted = true;
    }
    for (size_t index = 0; index < flat->parts.count; index++) {
        const StatePart *part = &flat->parts.items[index];
        if (has_variable(part) && !may_occur(flat, part->variable, index))
            return false;
        for (TermPlace place = part->start; place < part->end; place++) {
            const TermNode *node = term_at(&flat->codes, place);
            if (term_is_free(node) && !may_occur(flat, node->variable, index))
                return false;
        }
    }
    return true;
}

/* Variables are fresh where they are introduced, and occur only within their scopes. */
bool invariant_names(FlatState *flat) {
    if (!are_fresh(flat, 0, flat->frame_start) ||
        !are_fresh(flat, flat->frame_start, flat->stack_start))
        return false;
    clear_facts(flat);
    for (size_t index = 0; index < flat->frame_start; index++)
        define(flat, index);
    return frames_predate_scopes(flat) && abstractions_keep_their_variables(flat);
}

/* Every code but those that backtracking has made is, up to names, the subterm of the initial term
 * that it claims to come from. */
bool invariant_subterm(FlatState *flat) {
    const Term *initial = &flat->mam->initial;
    for (size_t index = 0; index < flat->parts.count; index++) {
        const StatePart *part = &flat->parts.items[index];
        if (part->start == part->end || is_backtracked(flat, part))
            continue;
        const TermNode *code = term_at(&flat->codes, part->start);
        const TermNode *original = term_at(initial, code->origin);
        if (code->size != original->size)
            return false;
        for (TermPlace offset = 0; offset < code->size; offset++)
            if (code[offset].kind != original[offset].kind)
                return false;
    }
    return true;
}

/* Lists the layers of a state's context from the hole outwards, then writes them around the code.
 */
#include "reference/theorems/decode.h"

/* A context of one node: ⟨·⟩ u, t ⟨·⟩, ⟨·⟩[x←u] or λx.⟨·⟩. */
typedef struct {
    TermKind kind;
    Variable variable;
    const MamCode *before, *after; /* the subterms on either side of the hole, or NULL */
    TermPlace place;               /* in the term, once plug has written the layer */
} ContextLayer;

/* A context, as its layers from the hole outwards. */
typedef ARRAY(ContextLayer) ContextLayers;

/* ⟦u:π⟧ = ⟦π⟧⟨⟨·⟩ u⟩ */
static void add_stack(Budget *budget, ContextLayers *layers, const MamStack *stack) {
    while (stack &&
           BUDGET_PUSH(budget, *layers, (ContextLayer){TERM_APPLICATION, .after = stack->code}))
        stack = stack->next;
}

/* ⟦(u,π):Fw⟧ = ⟦Fw⟧⟨⟦π⟧⟨u ⟨·⟩⟩⟩. Returns the trunk frame. */
static const MamFrame *add_weak_frame(Budget *budget, ContextLayers *layers,
                                      const MamFrame *frame) {
    for (; frame && frame->code; frame = frame->next)
        if (BUDGET_PUSH(budget, *layers, (ContextLayer){TERM_APPLICATION, .before = frame->code}))
            add_stack(budget, layers, frame->stack);
    return frame;
}

/* ⟦[x←u]:Ew⟧ = ⟦Ew⟧⟨⟨·⟩[x←u]⟩, and closed scopes disappear. Returns the trunk environment. */
static const MamEnvironment *add_weak_environment(Budget *budget, ContextLayers *layers,
                                                  const MamEnvironment *environment) {
    const MamEnvironment *entry = mam_skip_closed(environment);
    while (entry && entry->kind == ENTRY_SUBSTITUTION &&
           BUDGET_PUSH(budget, *layers,
                       (ContextLayer){TERM_SUBSTITUTION, entry->variable, .after = entry->code}))
        entry = mam_skip_closed(entry->next);
    return entry;
}

/* ⟦Fw:Ft, Ew:Et⟧ = ⟦Ft, Et⟧⟨⟦Ew⟧⟨⟦Fw⟧⟩⟩  and  ⟦x:F, ▼x:E⟧ = ⟦F, E⟧⟨λx.⟨·⟩⟩ */
static void add_pair(Budget *budget, ContextLayers *layers, const MamFrame *frame,
                     const MamEnvironment *environment) {
    for (;; frame = frame->next, environment = environment->next) {
        frame = add_weak_frame(budget, layers, frame);
        environment = add_weak_environment(budget, layers, environment);
        if (!frame || !environment ||
            !BUDGET_PUSH(budget, *layers,
                         (ContextLayer){TERM_ABSTRACTION, .variable = frame->variable}))
            return;
    }
}

static bool plug(Mam *mam, ContextLayers *layers, const MamCode *code, Decoding *decoding) {
    Term *term = &decoding->term;
    term->count = 0;
    for (size_t index = layers->count; index-- > 0;) {
        ContextLayer *layer = &layers->items[index];
        layer->place = term_size(term);
        TermNode *node = term_extend(term, 1);
        if (!node)
            return false;
        *node = (TermNode){.kind = layer->kind, .variable = layer->variable};
        if (layer->before && !mam_flatten(mam, layer->before, term))
            return false;
    }
    decoding->hole = term_size(term);
    if (!mam_flatten(mam, code, term))
        return false;
    for (size_t index = 0; index < layers->count; index++) {
        const ContextLayer *layer = &layers->items[index];
        if (layer->after && !mam_flatten(mam, layer->after, term))
            return false;
        term_at(term, layer->place)->size = term_size(term) - layer->place;
    }
    term_bind(term, &mam->variables);
    return true;
}

bool decode_state(Mam *mam, const MamState *state, Decoding *decoding) {
    ContextLayers layers = {0};
    add_stack(mam->budget, &layers, state->stack);
    add_pair(mam->budget, &layers, state->frame, state->environment);
    bool done = !mam->budget->shortage && plug(mam, &layers, state->code, decoding);
    BUDGET_FREE(mam->budget, layers);
    return done;
}

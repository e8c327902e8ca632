/* Copies terms out of the table of folds. */
#include "reference/textbook/folding.h"

static bool append_node(Term *result, TermNode node) {
    if (result->count >= CODE_MAX_NODES)
        return budget_fail(result->budget, SHORTAGE_CAP);
    return budget_tick(result->budget) && BUDGET_PUSH(result->budget, *result, node);
}

static bool note_binder(Unfolder *unfolder, Position position, TermPlace place) {
    if (!BUDGET_EXTEND(unfolder->budget, unfolder->binders, (size_t)position + 1))
        return false;
    unfolder->binders.items[position] = place;
    return true;
}

/* Appends the node at a position, or else starts on the body of the fold that it names. */
static bool append_position(Unfolder *unfolder, Position position, bool unfolds_all, Term *result) {
    const CodeTable *table = &unfolder->terms.table;
    uint32_t link = code_link(table, position);
    TermNode node = {(TermKind)code_kind(table, position), link, position, .binder = NOWHERE};
    if (node.kind == TERM_VARIABLE && link < unfolder->terms.fold_count) {
        Fold fold = unfolder->terms.folds[link];
        if (fold.is_hidden || unfolds_all)
            return BUDGET_PUSH(unfolder->budget, unfolder->pending, (UncopiedPart){fold.body, 1});
        node = (TermNode){TERM_CONSTANT, code_link(table, link), link, .binder = NOWHERE};
    } else if (node.kind == TERM_VARIABLE) {
        node.variable = code_link(table, link);
        node.binder = unfolder->binders.items[link];
    } else if (node.kind == TERM_ABSTRACTION &&
               !note_binder(unfolder, position, term_size(result))) {
        return false;
    }
    return append_node(result, node);
}

static bool append_term(Unfolder *unfolder, Position root, bool unfolds_all, Term *result) {
    unfolder->pending.count = 0;
    bool fits = BUDGET_PUSH(unfolder->budget, unfolder->pending, (UncopiedPart){root, 1});
    while (fits && unfolder->pending.count > 0) {
        UncopiedPart *copy = &ARRAY_LAST(unfolder->pending);
        Position position = copy->next++;
        CodeKind kind = code_kind(&unfolder->terms.table, position);
        if (kind == CODE_APPLICATION)
            copy->subterms++;
        else if (kind != CODE_ABSTRACTION && --copy->subterms == 0)
            unfolder->pending.count--;
        fits = budget_tick(unfolder->budget) &&
               append_position(unfolder, position, unfolds_all, result);
    }
    return fits;
}

bool folding_load(Unfolder *unfolder, Position root, Term *result) {
    result->count = 0;
    if (!append_term(unfolder, root, false, result))
        return false;
    term_measure(result);
    return true;
}

/* Unfolds the name at a place, or all names if that is NOWHERE. */
static bool unfold_names(Unfolder *unfolder, const Term *term, TermPlace name, Term *result) {
    ARRAY(TermPlace) moved = {0};
    bool fits = BUDGET_EXTEND(unfolder->budget, moved, term->count) && moved.items;
    result->count = 0;
    for (TermPlace place = 0; fits && place < term_size(term); place++) {
        TermNode node = *term_at(term, place);
        moved.items[place] = term_size(result);
        if (node.kind == TERM_VARIABLE)
            node.binder = moved.items[node.binder];
        if (place == name || (name == NOWHERE && folding_is_fold(unfolder, &node)))
            fits = append_term(unfolder, unfolder->terms.folds[node.origin].body, name == NOWHERE,
                               result);
        else
            fits = append_node(result, node);
    }
    BUDGET_FREE(unfolder->budget, moved);
    if (fits)
        term_measure(result);
    return fits;
}

bool folding_unfold(Unfolder *unfolder, const Term *term, TermPlace name, Term *result) {
    return unfold_names(unfolder, term, name, result);
}

bool folding_unfold_all(Unfolder *unfolder, const Term *term, Term *result) {
    return unfold_names(unfolder, term, NOWHERE, result);
}

void folding_close(Unfolder *unfolder) {
    BUDGET_FREE(unfolder->budget, unfolder->binders);
    BUDGET_FREE(unfolder->budget, unfolder->pending);
}

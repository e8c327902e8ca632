/* Builds terms and compares them. */
#include "reference/terms/term.h"

TermNode *term_extend(Term *term, size_t count) {
    if (count >= NOWHERE - term->count) {
        budget_fail(term->budget, SHORTAGE_CAP);
        return NULL;
    }
    /* The spare node gives an empty term an array too, so NULL always means a failure. */
    if (!BUDGET_RESERVE(term->budget, *term, term->count + count + 1))
        return NULL;
    term->count += count;
    return &term->items[term->count - count];
}

bool term_copy(Term *term, const Term *original) {
    TermNode *nodes = term_extend(term, original->count);
    return nodes && memcpy(nodes, original->items, original->count * sizeof *nodes);
}

bool term_load(Term *term, const CodeTable *table, Variables *variables) {

    TermNode *nodes = term_extend(term, table->size);
    if (!nodes)
        return false;
    for (Position position = 0; position < table->size; position++) {
        TermNode *node = &nodes[position];
        uint32_t link = code_link(table, position);
        *node = (TermNode){.kind = (TermKind)code_kind(table, position), .origin = position};
        if (node->kind == TERM_VARIABLE) {
            node->binder = link;
            node->variable = nodes[link].variable;
        } else if (node->kind != TERM_APPLICATION) {
            node->variable = link;
        }
        if (node->kind == TERM_ABSTRACTION && !variables_fresh(variables, &node->variable))
            return false;
    }
    term_measure(term);
    return true;
}

void term_measure(Term *term) {
    for (TermPlace place = term_size(term); place-- > 0;) {
        TermNode *node = term_at(term, place);
        if (node->kind == TERM_VARIABLE || node->kind == TERM_CONSTANT)
            node->size = 1;
        else if (node->kind == TERM_ABSTRACTION)
            node->size = 1 + node[1].size;
        else
            node->size = term_end(term, term_right(term, place)) - place;
    }
}

/* A variable's last_binder is its latest binder so far, and each binder links to the one that it
 * shadows, so binders whose scopes have ended can be skipped. last_binder is not cleared between
 * terms. A stale value is recognized instead: had this term an earlier binder of the variable, that
 * one would have overwritten it. */
void term_bind(Term *term, Variables *variables) {
    for (TermPlace place = 0; place < term_size(term); place++) {
        TermNode *node = term_at(term, place);
        if (node->kind == TERM_APPLICATION || node->kind == TERM_CONSTANT)
            continue;
        TermPlace *last = &variable_info(variables, node->variable)->last_binder;
        if (*last >= place || !term_binds(term_at(term, *last)) ||
            term_at(term, *last)->variable != node->variable)
            *last = NOWHERE;
        while (*last != NOWHERE && term_end(term, *last + 1) <= place)
            *last = term_at(term, *last)->binder;
        node->binder = *last;
        if (term_binds(node))
            *last = place;
    }
}

bool term_equal(const Term *first, const Term *second) {
    if (first->count != second->count)
        return false;
    for (TermPlace place = 0; place < term_size(first); place++) {
        const TermNode *one = term_at(first, place), *other = term_at(second, place);
        if (one->kind != other->kind)
            return false;
        if (one->kind == TERM_VARIABLE && one->binder != other->binder)
            return false;
        if ((one->kind == TERM_CONSTANT || term_is_free(one)) && one->variable != other->variable)
            return false;
    }
    return true;
}

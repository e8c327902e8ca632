/* One pass finds the binders that capture, and a second renames them. A binder has no use for its
 * node's `binder`. Here that links it to the binder of the same name that it shadows. */
#include "reference/textbook/capture.h"

static const TermPlace CAPTURES = NOWHERE - 1;

static VariableUse *use_of(CaptureCheck *check, Variable variable) {
    VariableUse *use = &check->uses.items[variable];
    if (use->seen_in != check->pass)
        *use = (VariableUse){check->pass, NOWHERE, use->successor, variable};
    return use;
}

/* Marks each binder that lies between a name and what it refers to. Returns whether there is one.
 */
static bool find_captures(CaptureCheck *check, Term *term) {
    bool found = false;
    for (TermPlace place = 0; place < term_size(term) && budget_tick(term->budget); place++) {
        TermNode *node = term_at(term, place);
        if (node->kind == TERM_APPLICATION)
            continue;
        TermPlace *innermost = &use_of(check, node->variable)->innermost;
        while (*innermost != NOWHERE && term_end(term, *innermost) <= place)
            *innermost = term_at(term, *innermost)->binder;
        if (node->kind == TERM_ABSTRACTION) {
            node->binder = *innermost;
            *innermost = place;
            continue;
        }
        /* A variable whose own binder is to be renamed is in no danger. */
        if (node->kind == TERM_VARIABLE && term_at(term, node->binder)->binder == CAPTURES)
            continue;
        while (*innermost != node->binder) {
            TermNode *binder = term_at(term, *innermost);
            *innermost = binder->binder;
            binder->binder = CAPTURES;
            found = true;
        }
    }
    return found;
}

static bool add_subscript(CaptureCheck *check, Variable last) {
    Variables *variables = check->variables;
    Variable fresh = last;
    VariableInfo *first = variable_info(variables, variable_info(variables, last)->name);
    first->uses += first->uses == 0; /* the plain name is in use */
    if (!variables_fresh(variables, &fresh) ||
        !BUDGET_EXTEND(variables->budget, check->uses, variables->infos.count))
        return false;
    check->uses.items[last].successor = fresh;
    return true;
}

static bool rename_binder(CaptureCheck *check, TermNode *binder) {
    Variable name = variable_info(check->variables, binder->variable)->name;
    Variable variable = use_of(check, name)->search;
    do {
        if (!check->uses.items[variable].successor && !add_subscript(check, variable))
            return false;
        variable = check->uses.items[variable].successor;
    } while (check->uses.items[variable].seen_in == check->pass);
    check->uses.items[name].search = variable;
    Rename renamed = {binder->variable, variable};
    binder->variable = variable;
    return BUDGET_PUSH(check->variables->budget, check->renames, renamed);
}

bool capture_avoid(CaptureCheck *check, Term *term) {
    check->pass++;
    check->renames.count = 0;
    bool found = BUDGET_EXTEND(term->budget, check->uses, check->variables->infos.count) &&
                 find_captures(check, term);
    for (TermPlace place = 0; found && place < term_size(term) && budget_tick(term->budget);
         place++) {
        TermNode *node = term_at(term, place);
        if (node->kind == TERM_ABSTRACTION && node->binder == CAPTURES)
            rename_binder(check, node);
        else if (node->kind == TERM_VARIABLE)
            node->variable = term_at(term, node->binder)->variable;
    }
    return !term->budget->shortage;
}

void capture_close(CaptureCheck *check) {
    BUDGET_FREE(check->variables->budget, check->renames);
    BUDGET_FREE(check->variables->budget, check->uses);
}

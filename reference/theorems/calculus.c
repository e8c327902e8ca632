/* Finds redexes, and contracts them by splicing ranges of the term into a new one. */
#include "reference/theorems/calculus.h"

/* From L⟨t⟩ to t, going no further than a limit. */
static TermPlace under_substitutions(const Term *term, TermPlace place, TermPlace limit) {
    while (place < limit && term_at(term, place)->kind == TERM_SUBSTITUTION)
        place++;
    return place;
}

/* Whether what stands at a place is L⟨λx.t⟩, with its λ before a limit. */
static bool is_answer(const Term *term, TermPlace place, TermPlace limit) {
    place = under_substitutions(term, place, limit);
    return place < limit && term_at(term, place)->kind == TERM_ABSTRACTION;
}

/* The first redex in the subterm at `root`. A variable is an exponential redex only if its
 * substitution is at the place `outermost` or later. */
static TermPlace first_redex(const Term *term, TermPlace root, TermPlace outermost) {
    ARRAY(TermPlace) arguments = {0};
    TermPlace place = root;
    while (place != NOWHERE) {
        const TermNode *node = term_at(term, place);
        if (node->kind == TERM_APPLICATION) {
            if (is_answer(term, place + 1, NOWHERE))
                break;
            place =
                BUDGET_PUSH(term->budget, arguments, term_right(term, place)) ? place + 1 : NOWHERE;
        } else if (term_binds(node)) {
            place++;
        } else if (term_is_substituted(term, place) && node->binder >= outermost) {
            break;
        } else {
            place = arguments.count ? ARRAY_POP(arguments) : NOWHERE;
        }
    }
    BUDGET_FREE(term->budget, arguments);
    return place;
}

TermPlace calculus_redex(const Term *term) {
    return first_redex(term, 0, 0);
}

bool calculus_is_normal(const Term *term, TermPlace root) {
    return first_redex(term, root, root) == NOWHERE;
}

bool calculus_is_neutral(const Term *term, TermPlace root) {
    return calculus_is_normal(term, root) && !is_answer(term, root, NOWHERE);
}

bool calculus_is_lo_context(const Term *term, TermPlace hole) {
    for (TermPlace place = 0; place != hole;) {
        TermKind kind = term_at(term, place)->kind;
        TermPlace left = place + 1;
        if (hole < term_end(term, left)) {
            /* C t, unless C is L⟨λx.C'⟩; λx.C; and C[x←t] */
            if (kind == TERM_APPLICATION && is_answer(term, left, hole))
                return false;
            place = left;
        } else {
            /* t C, if t is neutral and no substitution around it binds a variable of t */
            if (kind != TERM_APPLICATION || is_answer(term, left, NOWHERE) ||
                first_redex(term, left, 0) != NOWHERE)
                return false;
            place = term_right(term, place);
        }
    }
    return true;
}

/* Builds the term `to` from ranges of the term `from`. A copied variable points to the latest copy
 * of its binder. So a range that is copied twice gets binders of its own each time, and no variable
 * is ever captured. */
typedef struct {
    const Term *from;
    Term *to;
    ARRAY(TermPlace) moved; /* for each binder of `from`, its latest place in `to` */
} Splice;

static bool splice_begin(Splice *splice, const Term *from, Term *to) {
    *splice = (Splice){.from = from, .to = to};
    to->count = 0;
    return BUDGET_EXTEND(to->budget, splice->moved, from->count);
}

static void splice_range(Splice *splice, TermPlace start, TermPlace end, Variables *renaming) {
    TermPlace *moved = splice->moved.items, target = term_size(splice->to);
    Budget *budget = splice->to->budget;
    TermNode *node = term_extend(splice->to, end - start);
    if (!node || budget->shortage)
        return;
    for (TermPlace place = start; place < end && budget_tick(budget); place++, node++, target++) {
        *node = *term_at(splice->from, place);
        if (term_binds(node)) {
            moved[place] = target;
            if (renaming)
                variables_fresh(renaming, &node->variable);
        } else if (node->kind == TERM_VARIABLE && node->binder != NOWHERE) {
            node->binder = moved[node->binder];
            node->variable = term_at(splice->to, node->binder)->variable;
        }
    }
}

/* Copies what is left of the term, from the place `rest` on, and ends the splice. */
static bool splice_end(Splice *splice, TermPlace rest) {
    splice_range(splice, rest, term_size(splice->from), NULL);
    BUDGET_FREE(splice->to->budget, splice->moved);
    if (splice->to->budget->shortage)
        return false;
    term_measure(splice->to);
    return true;
}

static bool multiplicative(const Term *term, TermPlace redex, Term *result) {
    TermPlace lambda = under_substitutions(term, redex + 1, NOWHERE);
    TermPlace contents = term_end(term, lambda), argument = term_right(term, redex);
    Splice splice;
    if (!splice_begin(&splice, term, result))
        return false;
    splice_range(&splice, 0, redex, NULL);
    splice_range(&splice, redex + 1, contents, NULL);
    if (!result->budget->shortage)
        term_at(result, lambda - 1)->kind = TERM_SUBSTITUTION;
    splice_range(&splice, argument, term_end(term, argument), NULL);
    splice_range(&splice, contents, argument, NULL);
    return splice_end(&splice, term_end(term, redex));
}

static bool exponential(const Term *term, TermPlace redex, Variables *variables, Term *result) {
    TermPlace content = term_right(term, term_at(term, redex)->binder);
    Splice splice;
    if (!splice_begin(&splice, term, result))
        return false;
    splice_range(&splice, 0, redex, NULL);
    splice_range(&splice, content, term_end(term, content), variables);
    return splice_end(&splice, redex + 1);
}

bool calculus_step(const Term *term, TermPlace redex, Variables *variables, Term *result) {
    if (term_at(term, redex)->kind == TERM_APPLICATION)
        return multiplicative(term, redex, result);
    return exponential(term, redex, variables, result);
}

static bool is_occurrence(const Term *term, TermPlace place, TermPlace binder) {
    return term_at(term, place)->kind == TERM_VARIABLE && term_at(term, place)->binder == binder;
}

uint64_t calculus_beta_size(const Term *term, TermPlace redex) {
    TermPlace argument = term_right(term, redex);
    uint64_t size = term_size(term) - term_at(term, redex)->size;
    for (TermPlace place = redex + 2; place < argument; place++)
        size += is_occurrence(term, place, redex + 1) ? term_at(term, argument)->size : 1;
    return size;
}

bool calculus_beta(const Term *term, TermPlace redex, Variables *variables, Term *result) {
    TermPlace argument = term_right(term, redex), end = term_end(term, redex), done = redex + 2;
    Splice splice;
    uint64_t size = calculus_beta_size(term, redex);
    result->count = 0;
    if (!BUDGET_RESERVE(result->budget, *result, size < SIZE_MAX ? (size_t)size : SIZE_MAX) ||
        !splice_begin(&splice, term, result))
        return false;
    splice_range(&splice, 0, redex, NULL);
    for (TermPlace place = done; place < argument; place++) {
        if (is_occurrence(term, place, redex + 1)) {
            splice_range(&splice, done, place, NULL);
            splice_range(&splice, argument, end, done == redex + 2 ? NULL : variables);
            done = place + 1;
        }
    }
    splice_range(&splice, done, argument, NULL);
    return splice_end(&splice, end);
}

typedef enum { KEEP_NODE, DROP_NODE, DROP_SUBTERM } GcAction;

/* A substitution counts as garbage until an occurrence of its variable turns up. All occurrences
 * come before the content, so one pass knows in time whether to skip that content. */
static void find_garbage(const Term *term, GcAction *actions) {
    for (TermPlace place = 0; place < term_size(term);) {
        const TermNode *node = term_at(term, place);
        if (actions[place] == DROP_SUBTERM) {
            place += node->size;
            continue;
        }
        if (node->kind == TERM_SUBSTITUTION) {
            actions[place] = DROP_NODE;
            actions[term_right(term, place)] = DROP_SUBTERM;
        } else if (term_is_substituted(term, place)) {
            actions[node->binder] = actions[term_right(term, node->binder)] = KEEP_NODE;
        }
        place++;
    }
}

bool calculus_collect(const Term *term, Term *result) {
    ARRAY(GcAction) actions = {0};
    Splice splice;
    if (!BUDGET_EXTEND(result->budget, actions, term->count) ||
        !splice_begin(&splice, term, result)) {
        BUDGET_FREE(result->budget, actions);
        return false;
    }
    find_garbage(term, actions.items);
    TermPlace done = 0;
    for (TermPlace place = 0; place < term_size(term); place++) {
        if (place >= done && actions.items[place] != KEEP_NODE) {
            splice_range(&splice, done, place, NULL);
            done = actions.items[place] == DROP_NODE ? place + 1 : term_end(term, place);
        }
    }
    BUDGET_FREE(result->budget, actions);
    return splice_end(&splice, done);
}

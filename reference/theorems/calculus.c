/* Finds redexes, and contracts them by splicing ranges of the term into a new one. */
#include "reference/theorems/calculus.h"

/* From L⟨t⟩ to t, going no further than a limit. */
static Place under_substitutions(const Term *term, Place place, Place limit) {
    while (place < limit && term_at(term, place)->kind == TERM_SUBSTITUTION)
        place++;
    return place;
}

/* Whether what stands at a place is L⟨λx.t⟩, with its λ before a limit. */
static bool is_answer(const Term *term, Place place, Place limit) {
    place = under_substitutions(term, place, limit);
    return place < limit && term_at(term, place)->kind == TERM_ABSTRACTION;
}

/* The first redex in the subterm at root. Substitutions count from the place outermost on. */
static Place first_redex(const Term *term, Place root, Place outermost) {
    ARRAY(Place) arguments = {0};
    Place place = root;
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

Place calculus_redex(const Term *term) {
    return first_redex(term, 0, 0);
}

bool calculus_is_normal(const Term *term, Place root) {
    return first_redex(term, root, root) == NOWHERE;
}

bool calculus_is_neutral(const Term *term, Place root) {
    return calculus_is_normal(term, root) && !is_answer(term, root, NOWHERE);
}

bool calculus_is_lo_context(const Term *term, Place hole) {
    for (Place place = 0; place != hole;) {
        TermKind kind = term_at(term, place)->kind;
        Place left = place + 1;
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

/* A variable follows its binder to where that was last put. So a range that is put twice gets
 * binders of its own each time, and nothing is ever captured. */
typedef struct {
    const Term *from;
    Term *to;
    ARRAY(Place) moved; /* for each binder of `from`, its latest place in `to` */
} Splice;

static bool splice_begin(Splice *splice, const Term *from, Term *to) {
    *splice = (Splice){.from = from, .to = to};
    to->count = 0;
    return BUDGET_EXTEND(to->budget, splice->moved, from->count);
}

static void splice_range(Splice *splice, Place start, Place end, Variables *renaming) {
    Place *moved = splice->moved.items, target = term_size(splice->to);
    TermNode *node = term_extend(splice->to, end - start);
    if (!node || splice->to->budget->shortage)
        return;
    for (Place place = start; place < end; place++, node++, target++) {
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

/* Puts the rest of the term, from a place on. */
static bool splice_end(Splice *splice, Place rest) {
    splice_range(splice, rest, term_size(splice->from), NULL);
    BUDGET_FREE(splice->to->budget, splice->moved);
    if (splice->to->budget->shortage)
        return false;
    term_measure(splice->to);
    return true;
}

static bool multiplicative(const Term *term, Place redex, Term *result) {
    Place lambda = under_substitutions(term, redex + 1, NOWHERE);
    Place contents = term_end(term, lambda), argument = term_right(term, redex);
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

static bool exponential(const Term *term, Place redex, Variables *variables, Term *result) {
    Place content = term_right(term, term_at(term, redex)->binder);
    Splice splice;
    if (!splice_begin(&splice, term, result))
        return false;
    splice_range(&splice, 0, redex, NULL);
    splice_range(&splice, content, term_end(term, content), variables);
    return splice_end(&splice, redex + 1);
}

bool calculus_step(const Term *term, Place redex, Variables *variables, Term *result) {
    if (term_at(term, redex)->kind == TERM_APPLICATION)
        return multiplicative(term, redex, result);
    return exponential(term, redex, variables, result);
}

static bool is_occurrence(const Term *term, Place place, Place binder) {
    return term_at(term, place)->kind == TERM_VARIABLE && term_at(term, place)->binder == binder;
}

uint64_t calculus_beta_size(const Term *term, Place redex) {
    Place argument = term_right(term, redex);
    uint64_t size = term_size(term) - term_at(term, redex)->size;
    for (Place place = redex + 2; place < argument; place++)
        size += is_occurrence(term, place, redex + 1) ? term_at(term, argument)->size : 1;
    return size;
}

bool calculus_beta(const Term *term, Place redex, Variables *variables, Term *result) {
    Place argument = term_right(term, redex), end = term_end(term, redex), done = redex + 2;
    Splice splice;
    uint64_t size = calculus_beta_size(term, redex);
    result->count = 0;
    if (!BUDGET_RESERVE(result->budget, *result, size < SIZE_MAX ? (size_t)size : SIZE_MAX) ||
        !splice_begin(&splice, term, result))
        return false;
    splice_range(&splice, 0, redex, NULL);
    for (Place place = done; place < argument; place++) {
        if (is_occurrence(term, place, redex + 1)) {
            splice_range(&splice, done, place, NULL);
            splice_range(&splice, argument, end, done == redex + 2 ? NULL : variables);
            done = place + 1;
        }
    }
    splice_range(&splice, done, argument, NULL);
    return splice_end(&splice, end);
}

typedef enum { KEEP_NODE, DROP_NODE, DROP_SUBTERM } Fate;

/* A substitution is garbage until an occurrence turns up, and all occurrences precede its content.
 */
static void find_garbage(const Term *term, Fate *fates) {
    for (Place place = 0; place < term_size(term);) {
        const TermNode *node = term_at(term, place);
        if (fates[place] == DROP_SUBTERM) {
            place += node->size;
            continue;
        }
        if (node->kind == TERM_SUBSTITUTION) {
            fates[place] = DROP_NODE;
            fates[term_right(term, place)] = DROP_SUBTERM;
        } else if (term_is_substituted(term, place)) {
            fates[node->binder] = fates[term_right(term, node->binder)] = KEEP_NODE;
        }
        place++;
    }
}

bool calculus_collect(const Term *term, Term *result) {
    ARRAY(Fate) fates = {0};
    Splice splice;
    if (!BUDGET_EXTEND(result->budget, fates, term->count) ||
        !splice_begin(&splice, term, result)) {
        BUDGET_FREE(result->budget, fates);
        return false;
    }
    find_garbage(term, fates.items);
    Place done = 0;
    for (Place place = 0; place < term_size(term); place++) {
        if (place >= done && fates.items[place] != KEEP_NODE) {
            splice_range(&splice, done, place, NULL);
            done = fates.items[place] == DROP_NODE ? place + 1 : term_end(term, place);
        }
    }
    BUDGET_FREE(result->budget, fates);
    return splice_end(&splice, done);
}

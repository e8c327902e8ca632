/* Two terms are ≡ exactly if they are equal up to α once each substitution has been pushed down, so
 * that every occurrence has its own x[x←u] and unused substitutions are gone. For example,
 * (x x)[x←u][y←v] becomes x[x←u] x[x←u].
 *
 * That form can be exponentially large, so it is never built. A term is read as a graph in which an
 * occurrence of x points to u. Nodes that must be equal are merged into classes, so that a shared
 * content is visited once. At the end, merged variables must have merged binders.
 */
#include "reference/theorems/equivalence.h"

#include "reference/theorems/calculus.h"

typedef struct {
    TermPlace first, second;
} PlacePair;

typedef struct {
    const Term *first, *second;
    ARRAY(size_t) parents; /* union-find on both terms' nodes: 0 in a root, else 1 + the parent */
    ARRAY(PlacePair) pending; /* subterms that must be equal */
    ARRAY(PlacePair) binders; /* binders that must end in one class */
} GraphComparison;

static size_t find_class(size_t *parents, size_t node) {
    size_t root = node;
    while (parents[root])
        root = parents[root] - 1;
    while (node != root) {
        size_t next = parents[node] - 1;
        parents[node] = root + 1;
        node = next;
    }
    return root;
}

/* Merges the classes of the two nodes. False if they were in one class already. */
static bool merge(GraphComparison *comparison, PlacePair pair) {
    size_t *parents = comparison->parents.items;
    size_t one = find_class(parents, pair.first);
    size_t other = find_class(parents, comparison->first->count + pair.second);
    if (one != other)
        parents[other] = one + 1;
    return one != other;
}

static TermPlace content_of(const Term *term, TermPlace variable) {
    return term_right(term, term_at(term, variable)->binder);
}

/* The node that stands at a place once the substitutions have been pushed down. */
static TermPlace resolve(const Term *term, TermPlace place, bool unfold) {
    for (;;) {
        if (term_at(term, place)->kind == TERM_SUBSTITUTION)
            place++;
        else if (unfold && term_is_substituted(term, place))
            place = content_of(term, place);
        else
            return place;
    }
}

/* Compares two nodes, and notes what else must then be equal. */
static bool match(GraphComparison *comparison, PlacePair pair) {
    const Term *first = comparison->first, *second = comparison->second;
    const TermNode *one = term_at(first, pair.first), *other = term_at(second, pair.second);
    bool substituted = term_is_substituted(first, pair.first);
    if (one->kind != other->kind || term_is_free(one) != term_is_free(other) ||
        substituted != term_is_substituted(second, pair.second))
        return false;
    if (one->kind == TERM_CONSTANT || term_is_free(one))
        return one->variable == other->variable;
    if (substituted)
        return BUDGET_PUSH(
            first->budget, comparison->pending,
            (PlacePair){content_of(first, pair.first), content_of(second, pair.second)});
    if (one->kind == TERM_VARIABLE)
        return BUDGET_PUSH(first->budget, comparison->binders,
                           (PlacePair){one->binder, other->binder});
    if (one->kind == TERM_APPLICATION &&
        !BUDGET_PUSH(first->budget, comparison->pending,
                     (PlacePair){term_right(first, pair.first), term_right(second, pair.second)}))
        return false;
    return BUDGET_PUSH(first->budget, comparison->pending,
                       (PlacePair){pair.first + 1, pair.second + 1});
}

static bool compare(const Term *first, const Term *second, bool unfold) {
    GraphComparison comparison = {.first = first, .second = second};
    bool same = BUDGET_EXTEND(first->budget, comparison.parents, first->count + second->count) &&
                BUDGET_PUSH(first->budget, comparison.pending, (PlacePair){0, 0});
    while (same && comparison.pending.count) {
        PlacePair pair = ARRAY_POP(comparison.pending);
        pair =
            (PlacePair){resolve(first, pair.first, unfold), resolve(second, pair.second, unfold)};
        same = !merge(&comparison, pair) || match(&comparison, pair);
    }
    while (same && comparison.binders.count)
        same = !merge(&comparison, ARRAY_POP(comparison.binders));
    BUDGET_FREE(first->budget, comparison.parents);
    BUDGET_FREE(first->budget, comparison.pending);
    BUDGET_FREE(first->budget, comparison.binders);
    return same;
}

bool equivalence_structural(const Term *first, const Term *second) {
    return compare(first, second, false);
}

bool equivalence_unfolded(const Term *first, const Term *second) {
    return compare(first, second, true);
}

bool equivalence_gc(const Term *first, const Term *second) {
    Term one = TERM_EMPTY(first->budget), other = TERM_EMPTY(first->budget);
    bool same = calculus_collect(first, &one) && calculus_collect(second, &other) &&
                term_equal(&one, &other);
    term_free(&one);
    term_free(&other);
    return same;
}

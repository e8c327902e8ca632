/* The five strategies are one search from left to right, with three switches. */
#include "reference/textbook/strategy.h"

static const struct {
    bool enters_abstractions, enters_arguments;
    bool innermost; /* the function and the argument of a redex are reduced before it is */
} searches[] = {[STRATEGY_NORMAL] = {true, true, false},
                [STRATEGY_HEAD] = {true, false, false},
                [STRATEGY_NAME] = {false, false, false},
                [STRATEGY_VALUE] = {false, true, true},
                [STRATEGY_APPLICATIVE] = {true, true, true}};

/* NULL unless the node is a folded name. */
static const FoldShape *shape_of(const TermNode *node, const FoldShapes *shapes) {
    bool is_fold = node->kind == TERM_CONSTANT && node->origin < shapes->count;
    return is_fold ? &shapes->items[node->origin] : NULL;
}

static bool is_abstraction(const TermNode *node, const FoldShapes *shapes) {
    const FoldShape *shape = shape_of(node, shapes);
    return shape ? shape->is_abstraction : node->kind == TERM_ABSTRACTION;
}

TermPlace strategy_next(Strategy strategy, const Term *term, const FoldShapes *shapes) {
    TermPlace redex = NOWHERE;
    for (TermPlace place = 0, end = term_size(term); place < end;) {
        const TermNode *node = term_at(term, place);
        const FoldShape *shape = shape_of(node, shapes);
        if (shape && !shape->is_final[strategy])
            return place;
        if (node->kind == TERM_APPLICATION && is_abstraction(node + 1, shapes)) {
            redex = place;
            if (!searches[strategy].innermost)
                break;
            end = term_end(term, place);
        }
        if (node->kind == TERM_APPLICATION ||
            (node->kind == TERM_ABSTRACTION && searches[strategy].enters_abstractions))
            place++;
        else
            place = searches[strategy].enters_arguments ? term_end(term, place) : end;
    }
    return redex != NOWHERE && shape_of(term_at(term, redex + 1), shapes) ? redex + 1 : redex;
}

/* A recursive body uses a fold of which nothing is known yet, so a strategy that reaches that name
 * must unfold it. */
bool strategy_find_shapes(Unfolder *unfolder, FoldShapes *shapes) {
    Term body = TERM_EMPTY(unfolder->budget);
    bool fits = BUDGET_EXTEND(unfolder->budget, *shapes, (size_t)unfolder->terms.fold_count);
    for (size_t i = 0; fits && i < shapes->count; i++) {
        Fold fold = unfolder->terms.folds[i];
        if (fold.is_hidden)
            continue;
        fits = fold.is_numeral || folding_load(unfolder, fold.body, &body);
        FoldShape shape = {.is_abstraction =
                               fits && (fold.is_numeral || is_abstraction(body.items, shapes))};
        for (Strategy strategy = 0; fits && strategy <= STRATEGY_APPLICATIVE; strategy++)
            shape.is_final[strategy] =
                fold.is_numeral || strategy_next(strategy, &body, shapes) == NOWHERE;
        shapes->items[i] = shape;
    }
    term_free(&body);
    return fits;
}

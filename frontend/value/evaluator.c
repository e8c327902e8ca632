/* A lazy Krivine machine that goes under abstractions. Nothing is collected: between two terms, a
 * heap that has grown large is dropped. The first cells are those of the definitions' binders. */
#include "frontend/evaluator.h"

#include "frontend/definitions.h"

/* The kinds of cell, with the meanings of their two fields. */
enum {
    EVALUATOR_THUNK,    /* a position, an environment */
    EVALUATOR_CLOSURE,  /* the same, for an abstraction */
    EVALUATOR_VARIABLE, /* a level */
    EVALUATOR_CONSTANT, /* a position */
    EVALUATOR_APPLIED,  /* a cell of this kind or the two before, its argument */
    EVALUATOR_BINDING   /* plus the binder's position: its cell, the rest of the environment */
};

enum { EVALUATOR_KEPT_CELLS = 1 << 16 };

/* Returns 0 after a shortage, which then ends the work. */
static uint32_t evaluator_add(Evaluator *evaluator, uint32_t kind, uint32_t first,
                              uint32_t second) {
    return BUDGET_PUSH(evaluator->budget, evaluator->heap, (EvaluatorCell){kind, first, second})
               ? (uint32_t)evaluator->heap.count - 1
               : 0;
}

static bool evaluator_pay(Evaluator *evaluator) {
    if (evaluator->fuel == 0)
        return false;
    evaluator->fuel--;
    return budget_tick(evaluator->budget);
}

void evaluator_start(Evaluator *evaluator, Position term) {
    const CodeTable *table = evaluator->definitions;
    if (evaluator->heap.count == 0 ||
        evaluator->heap.count > EVALUATOR_KEPT_CELLS + 4 * (size_t)table->size) {
        evaluator->list = definitions_list(table);
        evaluator->heap.count = 0;
        for (Position at = 0; at < evaluator->list; at += 2)
            evaluator_add(evaluator, EVALUATOR_THUNK, code_link(table, at), 0);
    }
    evaluator->pending.count = 0;
    EvaluatorItem whole = {evaluator_add(evaluator, EVALUATOR_THUNK, term, 0), 0};
    (void)BUDGET_PUSH(evaluator->budget, evaluator->pending, whole);
}

/* Returns the cell of a variable. The result means nothing if fuel has run out. */
static uint32_t evaluator_look_up(Evaluator *evaluator, Position binder, uint32_t environment) {
    if (binder < evaluator->list)
        return binder / 2;
    const EvaluatorCell *heap = evaluator->heap.items;
    while (heap[environment].kind != EVALUATOR_BINDING + binder && evaluator_pay(evaluator))
        environment = heap[environment].second;
    return heap[environment].kind == EVALUATOR_BINDING + binder ? heap[environment].first : 0;
}

/* Returns what a cell holds. A thunk is noted on the stack, to be given its value. */
static EvaluatorCell evaluator_enter(Evaluator *evaluator, uint32_t cell) {
    if (evaluator->heap.items[cell].kind == EVALUATOR_THUNK)
        (void)BUDGET_PUSH(evaluator->budget, evaluator->stack, (EvaluatorItem){cell, true});
    return evaluator->heap.items[cell];
}

static EvaluatorCell evaluator_step(Evaluator *evaluator, Position at, uint32_t environment) {
    const CodeTable *table = evaluator->definitions;
    CodeKind kind = code_kind(table, at);
    uint32_t link = code_link(table, at);
    if (kind == CODE_VARIABLE)
        return evaluator_enter(evaluator, evaluator_look_up(evaluator, link, environment));
    if (kind != CODE_APPLICATION)
        return (EvaluatorCell){kind == CODE_CONSTANT ? EVALUATOR_CONSTANT : EVALUATOR_CLOSURE, at,
                               environment};
    uint32_t argument = code_kind(table, link) == CODE_VARIABLE
                            ? evaluator_look_up(evaluator, code_link(table, link), environment)
                            : evaluator_add(evaluator, EVALUATOR_THUNK, link, environment);
    (void)BUDGET_PUSH(evaluator->budget, evaluator->stack, (EvaluatorItem){argument, false});
    return (EvaluatorCell){EVALUATOR_THUNK, at + 1, environment};
}

static EvaluatorCell evaluator_apply(Evaluator *evaluator, EvaluatorCell function,
                                     uint32_t argument) {
    if (function.kind == EVALUATOR_CLOSURE)
        return (EvaluatorCell){EVALUATOR_THUNK, function.first + 1,
                               evaluator_add(evaluator, EVALUATOR_BINDING + function.first,
                                             argument, function.second)};
    uint32_t head = evaluator_add(evaluator, function.kind, function.first, function.second);
    return (EvaluatorCell){EVALUATOR_APPLIED, head, argument};
}

/* Finds the weak head normal form of a cell. */
static bool evaluator_force(Evaluator *evaluator, uint32_t cell, EvaluatorCell *value) {
    evaluator->stack.count = 0;
    for (*value = evaluator_enter(evaluator, cell); evaluator_pay(evaluator);) {
        if (value->kind == EVALUATOR_THUNK) {
            *value = evaluator_step(evaluator, value->first, value->second);
            continue;
        }
        if (evaluator->stack.count == 0)
            return true;
        EvaluatorItem item = ARRAY_POP(evaluator->stack);
        if (item.tag)
            evaluator->heap.items[item.cell] = *value;
        else
            *value = evaluator_apply(evaluator, *value, item.cell);
    }
    return false;
}

bool evaluator_next(Evaluator *evaluator, Piece *piece) {
    const CodeTable *table = evaluator->definitions;
    EvaluatorCell value;
    if (evaluator->pending.count == 0 || evaluator->budget->shortage ||
        !evaluator_force(evaluator, ARRAY_LAST(evaluator->pending).cell, &value))
        return false;
    uint32_t level = ARRAY_POP(evaluator->pending).tag;
    if (value.kind == EVALUATOR_CLOSURE) {
        *piece =
            (Piece){.kind = PIECE_ABSTRACTION, .name = table->names[code_link(table, value.first)]};
        EvaluatorCell body = evaluator_apply(
            evaluator, value, evaluator_add(evaluator, EVALUATOR_VARIABLE, level, 0));
        evaluator->pending.items[evaluator->pending.count++] = (EvaluatorItem){
            evaluator_add(evaluator, body.kind, body.first, body.second), level + 1};
        return !evaluator->budget->shortage;
    }
    uint32_t arity = 0;
    for (; value.kind == EVALUATOR_APPLIED; value = evaluator->heap.items[value.first], arity++)
        if (!BUDGET_PUSH(evaluator->budget, evaluator->pending,
                         (EvaluatorItem){value.second, level}) ||
            !evaluator_pay(evaluator))
            return false;
    *piece = (Piece){.kind = PIECE_VARIABLE, .level = value.first, .arity = arity};
    if (value.kind == EVALUATOR_CONSTANT)
        *piece = (Piece){.kind = PIECE_CONSTANT,
                         .name = table->names[code_link(table, value.first)],
                         .arity = arity};
    return true;
}

void evaluator_free(Evaluator *evaluator) {
    BUDGET_FREE(evaluator->budget, evaluator->heap);
    BUDGET_FREE(evaluator->budget, evaluator->stack);
    BUDGET_FREE(evaluator->budget, evaluator->pending);
}

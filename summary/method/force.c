/* Weak head evaluation. A run on a hole stands in for the run on whatever replaces the hole, as the
 * two make the same transitions until it is at the head. */
#include "summary/method/force.h"

#include "summary/method/spine.h"

/* The variable at the head stands for this. Unless it is open, that is one e. */
static void go_to(Forcing *forcing, ForceTask *task, Thunk *thunk) {
    task->e = number_add(&forcing->heap->space, task->e, thunk->kind != THUNK_HOLE);
    task->next = thunk;
    task->substitution = NULL;
}

static Thunk *take_argument(Forcing *forcing, ForceTask *task) {
    task->m = number_add(&forcing->heap->space, task->m, 1);
    return ARRAY_POP(forcing->arguments);
}

/* The machine's own c1 and m, up to a variable or an abstraction that has no plain argument. */
static void run_code(Forcing *forcing, ForceTask *task, Thunk *thunk, Substitution *substitution) {
    ThunkHeap *heap = forcing->heap;
    thunk_load(heap, thunk, substitution);
    for (Position at = thunk->position;; at++, heap->space.steps++) {
        CodeKind kind = code_kind(&heap->table, at);
        if (kind == CODE_APPLICATION) {
            Thunk *argument = thunk_capture(heap, code_link(&heap->table, at));
            POOL_PUSH(&heap->space.pool, forcing->arguments, argument);
        } else if (kind != CODE_ABSTRACTION) {
            go_to(forcing, task, thunk_of_variable(heap, at));
            return;
        } else if (forcing->arguments.count > task->floor &&
                   ARRAY_LAST(forcing->arguments)->kind != THUNK_BUNDLE) {
            heap->bound[at] = take_argument(forcing, task);
        } else {
            task->next = thunk_capture(heap, at);
            task->substitution = NULL;
            return;
        }
    }
}

static void push_arguments(Forcing *forcing, const Spine *spine, Substitution *substitution) {
    ThunkHeap *heap = forcing->heap;
    for (; spine; spine = spine->earlier, heap->space.steps++) {
        Thunk *argument = thunk_under(heap, spine->argument, substitution);
        POOL_PUSH(&heap->space.pool, forcing->arguments, argument);
    }
}

bool force(Forcing *forcing, Thunk *thunk) {
    if (thunk->head)
        return true;
    POOL_PUSH(&forcing->heap->space.pool, forcing->tasks,
              (ForceTask){.thunk = thunk, .next = thunk->inner, .floor = forcing->arguments.count});
    ForceTask *task = &ARRAY_LAST(forcing->tasks);
    if (thunk->kind == THUNK_CODE)
        run_code(forcing, task, thunk, NULL);
    else if (thunk->kind == THUNK_COPY)
        task->substitution = thunk->substitution;
    else
        push_arguments(forcing, thunk->arguments, NULL);
    return false;
}

static void finish(Forcing *forcing, Thunk *head, const Spine *spine) {
    const ForceTask *task = &ARRAY_LAST(forcing->tasks);
    while (forcing->arguments.count > task->floor)
        spine = spine_with(forcing->heap, spine, ARRAY_POP(forcing->arguments));
    task->thunk->head = head;
    task->thunk->spine = spine;
    task->thunk->m = task->m;
    task->thunk->e = task->e;
    forcing->tasks.count--;
}

/* Only from its second application on is a generic body worth having. The copies of an abstraction
 * are many, so each starts from the generic body of the original. */
static void apply(Forcing *forcing, ForceTask *task, Thunk *function) {
    if (ARRAY_LAST(forcing->arguments)->kind == THUNK_BUNDLE) {
        task->next = thunk_call(forcing->heap, function, ARRAY_POP(forcing->arguments));
        task->substitution = NULL;
        return;
    }
    bool first = !function->applied && !function->body;
    function->applied = true;
    if (first && function->kind == THUNK_CODE) {
        run_code(forcing, task, function, NULL);
        return;
    }
    Thunk *generic = first ? function->inner : function;
    task->next = thunk_body(forcing->heap, generic);
    task->substitution =
        substitution_new(forcing->heap, generic->binder, take_argument(forcing, task),
                         first ? function->substitution : NULL);
}

/* A generic run spells out each application of a hole, and there may be 2^256 of them. The code
 * that made them still has them composed. So once an abstraction has been applied in a hole's
 * place, the thunks that mention that hole run their codes. Both routes give the same. */
static bool would_unroll(const Thunk *thunk, const Substitution *substitution) {
    for (; substitution; substitution = substitution->rest)
        if (substitution->applied && substitution->argument->head &&
            thunk_is_abstraction(substitution->argument) &&
            set_has(thunk->holes, substitution->hole))
            return true;
    return false;
}

/* The value is a hole with arguments. */
static void substitute_in_spine(Forcing *forcing, ForceTask *task, const Thunk *value) {
    Thunk *bundle = spine_bundle(forcing->heap, value->spine, task->substitution);
    if (bundle)
        POOL_PUSH(&forcing->heap->space.pool, forcing->arguments, bundle);
    else
        push_arguments(forcing, spine_unbundled(forcing->heap, value->spine, task->substitution),
                       task->substitution);
    Substitution *part = substitution_of(task->substitution, value->head->hole);
    if (!part) {
        finish(forcing, value->head, NULL);
        return;
    }
    part->applied |= value->spine != NULL;
    go_to(forcing, task, part->argument);
}

void force_step(Forcing *forcing) {
    ThunkHeap *heap = forcing->heap;
    ForceTask *task = &ARRAY_LAST(forcing->tasks);
    Thunk *next = task->next;
    task->substitution = substitution_for(heap, task->substitution, next);
    if (next->head != next && would_unroll(next, task->substitution)) {
        run_code(forcing, task, next, task->substitution);
        return;
    }
    if (!force(forcing, next))
        return;

    task->m = number_add(&heap->space, task->m, next->m);
    task->e = number_add(&heap->space, task->e, next->e);
    if (thunk_is_abstraction(next)) {
        Thunk *function = thunk_under(heap, next->head, task->substitution);
        if (forcing->arguments.count > task->floor)
            apply(forcing, task, function);
        else
            finish(forcing, function, NULL);
    } else if (task->substitution) {
        substitute_in_spine(forcing, task, next);
    } else {
        finish(forcing, next->head, next->spine);
    }
}

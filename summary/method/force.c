/* Weak head evaluation, in which each thunk is evaluated once and keeps its value and its cost.
 *
 * A copy is not evaluated from the start. The machine would make the same transitions on it as on
 * the inner thunk, until a replaced hole comes to the head. So the copy takes over the inner
 * thunk's value and cost. If the head of that value is replaced, the copy adds one e, and goes on
 * with the replacement applied to the spine.
 *
 * For example, the generic body of \h.(\z.z) h a has the value `h a`, at a cost of m = 1 and e = 1.
 * Its copy under h := \w.w starts from there. It adds one e to fetch \w.w, and one m and one e for
 * (\w.w) a. With the m of the application itself, (\h.(\z.z) h a) (\w.w) takes m = 3 and e = 3, as
 * it does on the machine.
 */
#include "summary/method/force.h"

#include "summary/method/spine.h"

/* Goes on with the thunk that the head variable stands for. That is an e, unless it is a hole. */
static void go_to(Forcing *forcing, ForceTask *task, Thunk *thunk) {
    task->e = number_add(&forcing->heap->space, task->e, thunk->kind != THUNK_HOLE);
    task->next = thunk;
    task->substitution = NULL;
}

static Thunk *take_argument(Forcing *forcing, ForceTask *task) {
    task->m = number_add(&forcing->heap->space, task->m, 1);
    return ARRAY_POP(forcing->arguments);
}

/* Runs a code by the machine's own c1 and m. It stops at a variable, or at an abstraction whose
 * next argument is missing or is a bundle. */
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

/* Applies an abstraction to the next argument. A generic body pays off only if it is used again, so
 * the first application of a code just runs it. The first application of a copy uses the generic
 * body of the inner abstraction, which all its copies share. */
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

/* Whether to run the thunk's code under the substitution, instead of starting from its value. Both
 * routes give the same result, but not at the same speed. With a hole for f, the value of a numeral
 * has each application of f written out, and there may be 2^256 of them, while the code that made
 * them still has them composed. So once an abstraction has been applied in a hole's place, the
 * thunks that mention that hole run their codes. */
static bool would_unroll(const Thunk *thunk, const Substitution *substitution) {
    for (; substitution; substitution = substitution->rest)
        if (substitution->applied && substitution->argument->head &&
            thunk_is_abstraction(substitution->argument) &&
            set_has(thunk->holes, substitution->hole))
            return true;
    return false;
}

/* Goes on from a value that is a hole with a spine, under the task's substitution. */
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

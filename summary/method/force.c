/* Weak head evaluation. A run on a hole stands in for the run on whatever replaces the hole, as the
 * two make the same transitions until it is at the head. */
#include "summary/method/force.h"

#include "summary/method/spine.h"

/* The variable at the head stands for this. Unless it is open, that is one e. */
static void go_to(Forcing *forcing, Task *task, Entry *entry) {
    task->e = number_add(&forcing->store->supply, task->e, entry->kind != ENTRY_HOLE);
    task->next = entry;
    task->substitution = NULL;
}

static Entry *take_argument(Forcing *forcing, Task *task) {
    task->m = number_add(&forcing->store->supply, task->m, 1);
    return ARRAY_POP(forcing->arguments);
}

/* The machine's own c1 and m, up to a variable or an abstraction that has no plain argument. */
static void run_code(Forcing *forcing, Task *task, Entry *entry, Substitution *substitution) {
    Store *store = forcing->store;
    entry_load(store, entry, substitution);
    for (Position at = entry->position;; at++, store->supply.work++) {
        CodeKind kind = code_kind(&store->table, at);
        if (kind == CODE_APPLICATION) {
            Entry *argument = entry_capture(store, code_link(&store->table, at));
            SUPPLY_PUSH(&store->supply, forcing->arguments, argument);
        } else if (kind != CODE_ABSTRACTION) {
            go_to(forcing, task, store_variable(store, at));
            return;
        } else if (forcing->arguments.count > task->floor &&
                   ARRAY_LAST(forcing->arguments)->kind != ENTRY_BUNDLE) {
            store->bound[at] = take_argument(forcing, task);
        } else {
            task->next = entry_capture(store, at);
            task->substitution = NULL;
            return;
        }
    }
}

static void push_arguments(Forcing *forcing, const Spine *spine, Substitution *substitution) {
    Store *store = forcing->store;
    for (; spine; spine = spine->earlier, store->supply.work++) {
        Entry *argument = entry_under(store, spine->argument, substitution);
        SUPPLY_PUSH(&store->supply, forcing->arguments, argument);
    }
}

bool force(Forcing *forcing, Entry *entry) {
    if (entry->head)
        return true;
    SUPPLY_PUSH(&forcing->store->supply, forcing->tasks,
                (Task){.entry = entry, .next = entry->inner, .floor = forcing->arguments.count});
    Task *task = &ARRAY_LAST(forcing->tasks);
    if (entry->kind == ENTRY_CODE)
        run_code(forcing, task, entry, NULL);
    else if (entry->kind == ENTRY_COPY)
        task->substitution = entry->substitution;
    else
        push_arguments(forcing, entry->arguments, NULL);
    return false;
}

static void finish(Forcing *forcing, Entry *head, const Spine *spine) {
    const Task *task = &ARRAY_LAST(forcing->tasks);
    while (forcing->arguments.count > task->floor)
        spine = spine_with(forcing->store, spine, ARRAY_POP(forcing->arguments));
    task->entry->head = head;
    task->entry->spine = spine;
    task->entry->m = task->m;
    task->entry->e = task->e;
    forcing->tasks.count--;
}

/* Only from its second application on is a generic body worth having. The copies of an abstraction
 * are many, so each starts from the generic body of the original. */
static void apply(Forcing *forcing, Task *task, Entry *function) {
    if (ARRAY_LAST(forcing->arguments)->kind == ENTRY_BUNDLE) {
        task->next = entry_call(forcing->store, function, ARRAY_POP(forcing->arguments));
        task->substitution = NULL;
        return;
    }
    bool first = !function->applied && !function->body;
    function->applied = true;
    if (first && function->kind == ENTRY_CODE) {
        run_code(forcing, task, function, NULL);
        return;
    }
    Entry *generic = first ? function->inner : function;
    task->next = entry_body(forcing->store, generic);
    task->substitution =
        substitution_new(forcing->store, generic->binder, take_argument(forcing, task),
                         first ? function->substitution : NULL);
}

/* A generic run spells out each application of a hole, and there may be 2^256 of them. The code
 * that made them still has them composed. So once an abstraction has been applied in a hole's
 * place, the entries that mention that hole run their codes. Both routes give the same. */
static bool would_unroll(const Entry *entry, const Substitution *substitution) {
    for (; substitution; substitution = substitution->rest)
        if (substitution->applied && substitution->argument->head &&
            entry_is_abstraction(substitution->argument) &&
            set_has(entry->holes, substitution->hole))
            return true;
    return false;
}

/* The value is a hole with arguments. */
static void substitute_in_spine(Forcing *forcing, Task *task, const Entry *value) {
    Entry *bundle = spine_bundle(forcing->store, value->spine, task->substitution);
    if (bundle)
        SUPPLY_PUSH(&forcing->store->supply, forcing->arguments, bundle);
    else
        push_arguments(forcing, spine_unbundled(forcing->store, value->spine, task->substitution),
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
    Store *store = forcing->store;
    Task *task = &ARRAY_LAST(forcing->tasks);
    Entry *next = task->next;
    task->substitution = substitution_for(store, task->substitution, next);
    if (next->head != next && would_unroll(next, task->substitution)) {
        run_code(forcing, task, next, task->substitution);
        return;
    }
    if (!force(forcing, next))
        return;

    task->m = number_add(&store->supply, task->m, next->m);
    task->e = number_add(&store->supply, task->e, next->e);
    if (entry_is_abstraction(next)) {
        Entry *function = entry_under(store, next->head, task->substitution);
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

void force_end(Forcing *forcing) {
    ARRAY_FREE(forcing->tasks);
    ARRAY_FREE(forcing->arguments);
}

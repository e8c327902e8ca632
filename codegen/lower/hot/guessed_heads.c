/* Emits the guards. known_heads.c says why the recursion is bounded. */
#include "codegen/lower/hot/guessed_heads.h"

#include "codegen/lower/hot/inlined_backtrack.h"
#include "codegen/lower/hot/inlined_runtime.h"
#include "codegen/lower/hot/known_heads.h"
#include "codegen/lower/hot/policy.h"

/* NOLINTBEGIN(misc-no-recursion) */

/* An entry whose code is to be guessed. `known` is its closure, if the fused term has that. */
typedef struct {
    PathValue known;
    Operand self, address; /* they differ for a knot */
    uint32_t variable;     /* that refers to it, or none */
} UnknownHead;

static Activation activation_at(const Body *body, UnknownHead entry) {
    if (is_own(entry.known) && entry.known.entry->body == body)
        return activation_of(entry.known);
    return (Activation){body, .address = body->entry->is_static ? number(0) : entry.address};
}

static void follow_thunk(HotPath *hot, const Body *body, UnknownHead entry) {
    inlined_start_thunk(hot, statics_info(&hot->path.lowering->statics, body), entry.address);
    const Activation activation = activation_at(body, entry);
    known_heads_enter(hot, &activation);
}

static void follow_open(HotPath *hot, Operand address) {
    PathValue argument = inlined_backtrack(hot, address, cursors_usual_arguments(hot->cursors));
    cursors_pass(hot->cursors, NULL);
    hot->path.depth++;
    known_heads_follow(hot, argument);
}

static void guess(HotPath *hot, UnknownHead entry);

static void follow_partial(HotPath *hot, const Info *info, Operand address) {
    Path *path = &hot->path;
    for (Word i = 0; i < info->arity; i++)
        path->pending[path->count++] = (PathValue){.word = path_load(path, address, 2 + i)};
    Operand function = path_load(path, address, 1);
    cursors_pass(hot->cursors, NULL);
    path->depth++;
    guess(hot, (UnknownHead){.self = function, .address = address_of(path, function)});
}

static bool is_one_body(SampleCursors cursors) {
    for (uint32_t i = 0; i < cursors.count; i++)
        if (!cursors.next[i]->body || cursors.next[i]->body != cursors.next[0]->body)
            return false;
    return true;
}

static void follow_guess(HotPath *hot, UnknownHead entry) {
    const Visit *visit = hot->cursors.next[0];
    const Body *body = visit->body;
    if (body && body->kind == KIND_THUNK) {
        follow_thunk(hot, body, entry);
        return;
    }
    if (visit->info->kind == KIND_PARTIAL) {
        follow_partial(hot, visit->info, entry.address);
        return;
    }
    const Activation activation = body ? activation_at(body, entry) : (Activation){0};
    const TestedHead tested = {hot->tested_heads, entry.variable, entry.address,
                               body ? &activation : NULL};
    if (entry.variable && !(body && body->kind == KIND_KNOT))
        hot->tested_heads = &tested;
    if (body)
        known_heads_follow_function(
            hot, (PathValue){.word = body->self ? entry.self : entry.address}, &activation);
    else
        follow_open(hot, entry.address);
}

static void guess(HotPath *hot, UnknownHead entry) {
    Path *path = &hot->path;
    SampleCursors likely = cursors_take_commonest(&hot->cursors, path->count);
    const Info *info = likely.count ? likely.next[0]->info : NULL;
    bool by_shape = info_selects(info, path->count) && !is_one_body(likely);
    if (!info || !policy_guesses(hot, likely, by_shape)) {
        cursors_leave(likely);
        hot_path_dispatch(hot, load_info(path, entry.address), entry.self);
        return;
    }
    Word info_at = (Word)((const Word *)info - hot->shared->profile->heap);
    Operand found = by_shape ? load_info(path, entry.address) : path_load(path, entry.address, 0);
    Operand tested = by_shape ? load_field(path, found, NAMED_FIELD_SHAPE) : found;
    HotPath *miss =
        hot_path_branch(hot, OP_IF_UNEQUAL, tested, number(by_shape ? info->shape : info_at));
    miss->cursors = hot->cursors;
    guess(miss, entry);
    hot_path_close(miss);
    hot->cursors = likely;
    if (!by_shape) {
        follow_guess(hot, entry);
        return;
    }
    cursors_pass(likely, NULL);
    path->depth++;
    known_heads_follow(hot,
                       calls_select_case(path, entry.address, found, cases_decode(info->shape)));
}

static bool follow_tested_head(HotPath *hot, Operand reference) {
    const TestedHead *tested = hot->tested_heads;
    while (tested && (tested->variable != reference.variable || reference.number))
        tested = tested->earlier;
    if (!tested)
        return false;
    if (tested->function) {
        const Activation *first = tested->function;
        const Activation again = {first->body, first, .address = first->address};
        known_heads_follow_function(hot, (PathValue){.word = tested->address}, &again);
    } else if (policy_backtracks(hot, hot->cursors)) {
        follow_open(hot, tested->address);
    } else {
        hot_path_dispatch(hot, number(INFO_OPEN), tested->address);
    }
    return true;
}

void guessed_heads_follow(HotPath *hot, PathValue head) {
    Path *path = &hot->path;
    Operand reference = path_word(path, head), address = reference;
    if (!is_closure(head)) {
        address = address_of(path, reference);
        count_chain(path, reference);
        if (reference.variable >= FIRST_TEMPORARY && follow_tested_head(hot, reference))
            return;
    }
    bool is_named = reference.variable >= FIRST_TEMPORARY && !reference.number;
    UnknownHead entry = {head, address, address, is_named ? reference.variable : VARIABLE_NONE};
    if (policy_goes_on(hot, hot->cursors, true) && cursors_pass_evaluated(hot->cursors)) {
        address = path_compute(path, OP_SET, address, number(0));
        calls_skip_evaluated(path, address, load_info(path, address));
        entry = (UnknownHead){.self = address, .address = address};
    }
    guess(hot, entry);
}

/* NOLINTEND(misc-no-recursion) */

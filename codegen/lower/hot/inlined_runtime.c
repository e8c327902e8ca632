/* Each function names the one of the runtime that it must agree with. */
#include "codegen/lower/hot/inlined_runtime.h"

#include "codegen/lower/hot/policy.h"

/* The code's credit is known by now, so only a code on trial has to look at it. If one with none
 * gets some, the hot labels are taken back. */
void inlined_start_thunk(HotPath *hot, Word info, Operand thunk) {
    Path *path = &hot->path;
    Word credit_at = info + FIELD_CREDIT, credit = hot->shared->profile->heap[credit_at];
    if (!credit) {
        path_emit(path, OP_STORE, thunk, number(info + INFO_USED));
        return;
    }
    if (credit <= TRIAL_CREDIT) {
        Operand left = path_load(path, number(credit_at), 0);
        HotPath *spent = hot_path_branch(hot, OP_IF_EQUAL, left, number(0));
        hot_path_dispatch(spent, number(info), thunk);
        hot_path_close(spent);
        path_emit(path, OP_STORE, number(credit_at), plus(left, (Word)-1));
    }
    if (policy_defers_frame(hot))
        path_defer_update_frame(path, info, thunk);
    else
        path_push_update_frame(path, info, thunk, false);
    hot->elided = 0;
    hot->backtracks = false;
}

/* As memoize_partial: an entry of the function and the pending arguments. */
static Operand store_partial(HotPath *hot, Operand function) {
    Path *path = &hot->path;
    Operand words[2 + MAX_ARITY] = {
        number(hot->shared->profile->partial_infos + (Word)path->count * INFO_SIZE), function};
    for (uint32_t i = 0; i < path->count; i++)
        words[2 + i] = path_word(path, path->pending[i]);
    path->room += 2 + path->count;
    return path_entry(path, words, 2 + path->count);
}

/* As lamc_underflow, for a young thunk with a small cost. If the floor is only the stack's
 * watermark the guard fails too, as nothing under the watermark is young. */
void inlined_memoize(HotPath *hot, Operand function, uint32_t arguments, bool is_knot) {
    Path *path = &hot->path;
    const Profile *profile = hot->shared->profile;
    const PathValue head = {.word = function};
    uint32_t stacked = arguments - path->count;
    const PendingFrame *frame = path->frame;
    Operand thunk =
        frame ? path_pending_thunk(path, frame) : frame_word(path, stacked, FRAME_ENTRY);
    if (thunk.variable != VARIABLE_HP)
        hot_path_underflow_if(hot, OP_IF_ABOVE, plus(thunk, -profile->young_start),
                              number(profile->old_start - 1 - profile->young_start), head);
    Operand cost = number(0);
    if (is_counting(path)) {
        Operand m = path_compute(path, OP_SUBTRACT, counter_now(path, VARIABLE_M),
                                 frame_word(path, stacked, FRAME_M));
        Operand e = path_compute(path, OP_SUBTRACT, counter_now(path, VARIABLE_E),
                                 frame_word(path, stacked, FRAME_E));
        Operand high = path_compute(path, OP_SHIFT_RIGHT, path_compute(path, OP_OR, m, e),
                                    number(HEADER_SHIFT));
        hot_path_underflow_if(hot, OP_IF_UNEQUAL, high, number(0), head);
        Operand raised = path_compute(path, OP_SHIFT_LEFT, e, number(HEADER_SHIFT));
        cost = path_compute(path, OP_OR, raised, m);
    }
    hot->is_at_start = false;
    path_unstack(path, stacked);
    Operand value = arguments || is_knot ? store_partial(hot, function) : function;
    /* The cost overwrites the thunk's first capture, which the arguments may have needed. */
    if (is_counting(path))
        path_emit(path, OP_STORE, plus(thunk, 1), cost);
    Operand raised = path_compute(path, OP_SHIFT_LEFT, value, number(HEADER_SHIFT));
    if (frame) {
        path_emit(path, OP_STORE, thunk, plus(raised, frame->info + INFO_EVALUATED));
        path_drop_update_frame(path);
        return;
    }
    path_emit(path, OP_STORE, thunk, path_compute(path, OP_OR, raised, path_load(path, thunk, 0)));
    path_emit(path, OP_STORE, number(AT_FLOOR), frame_word(path, 0, FRAME_FLOOR));
    path->taken += FRAME_SIZE;
}

/* Opens and closes the branches of a hot label, and ends its paths. */
#include "codegen/lower/hot/hot_path.h"

HotPath *hot_path_branch(HotPath *hot, Op test, Operand a, Operand b) {
    LabelLowering *lowering = hot->path.lowering;
    HotPath *branch = hot->shared->spare;
    if (branch)
        hot->shared->spare = branch->next_spare;
    else
        branch = POOL_NEW(lowering->statics.unit->pool, HotPath, 1);
    begin_if(&hot->path, TEST_GUARD, test, a, b);
    *branch = *hot;
    branch->cursors.count = 0;
    branch->learned = lowering->locations.count;
    return branch;
}

void hot_path_close(HotPath *branch) {
    path_forget(branch->path.lowering, branch->learned);
    end_if(&branch->path);
    branch->next_spare = branch->shared->spare;
    branch->shared->spare = branch;
}

void hot_path_count_c6(HotPath *hot) {
    if (!hot->c6)
        return;
    Operand at = number(hot->shared->profile->at_c6);
    path_emit(&hot->path, OP_STORE, at, plus(path_load(&hot->path, at, 0), hot->c6));
    hot->c6 = 0;
}

static void end_hot_path(HotPath *hot, Operand self) {
    cursors_leave(hot->cursors);
    hot_path_count_c6(hot);
    path_leave(&hot->path, self);
}

void hot_path_dispatch(HotPath *hot, Operand info, Operand self) {
    end_hot_path(hot, self);
    path_emit(&hot->path, OP_DISPATCH, info, number(0));
}

void hot_path_underflow(HotPath *hot, Operand self) {
    cursors_pass_underflows(hot->cursors, UINT32_MAX);
    /* Advancing hp with nothing done could fill the heap each time that the label is entered. */
    if (hot->is_at_start)
        cursors_leave(hot->cursors);
    else
        end_hot_path(hot, self);
    path_emit(&hot->path, OP_JUMP, symbol_address(SYMBOL_UNDERFLOW), number(0));
}

void hot_path_underflow_if(HotPath *hot, Op test, Operand a, Operand b, PathValue function) {
    HotPath *branch = hot_path_branch(hot, test, a, b);
    hot_path_underflow(branch, path_word(&branch->path, function));
    hot_path_close(branch);
}

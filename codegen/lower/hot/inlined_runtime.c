/* Each function names the one of the runtime that it must agree with. */
#include "codegen/lower/hot/inlined_runtime.h"

#include "frontend/piece.h"

enum { WORD_SHIFT = 3 };

_Static_assert(sizeof(Piece) == 2 * sizeof(Word) && !offsetof(Piece, level), "see write_head");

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
    path_push_update_frame(path, info, thunk, false);
    hot->elided = 0;
}

/* Loads a word of the frame that lies under so many arguments. */
static Operand frame_word(Path *path, Word arguments, Word word) {
    return path_compute(path, OP_STACK_LOAD, number(word - FRAME_SIZE - arguments - path->taken),
                        number(0));
}

static void underflow_if(HotPath *hot, Op test, Operand a, Operand b, Operand self) {
    HotPath *branch = hot_path_branch(hot, test, a, b);
    hot_path_underflow(branch, self);
    hot_path_close(branch);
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
    uint32_t stacked = arguments - path->count;
    Operand thunk = frame_word(path, stacked, FRAME_ENTRY);
    underflow_if(hot, OP_IF_ABOVE, plus(thunk, -profile->young_start),
                 number(profile->old_start - 1 - profile->young_start), function);
    Operand cost = number(0);
    if (is_counting(path)) {
        Operand m = path_compute(path, OP_SUBTRACT, counter_now(path, VARIABLE_M),
                                 frame_word(path, stacked, FRAME_M));
        Operand e = path_compute(path, OP_SUBTRACT, counter_now(path, VARIABLE_E),
                                 frame_word(path, stacked, FRAME_E));
        Operand high = path_compute(path, OP_SHIFT_RIGHT, path_compute(path, OP_OR, m, e),
                                    number(HEADER_SHIFT));
        underflow_if(hot, OP_IF_UNEQUAL, high, number(0), function);
        Operand raised = path_compute(path, OP_SHIFT_LEFT, e, number(HEADER_SHIFT));
        cost = path_compute(path, OP_OR, raised, m);
    }
    path_unstack(path, stacked);
    Operand value = arguments || is_knot ? store_partial(hot, function) : function;
    /* The cost overwrites the thunk's first capture, which the arguments may have needed. */
    if (is_counting(path))
        path_emit(path, OP_STORE, plus(thunk, 1), cost);
    Operand raised = path_compute(path, OP_SHIFT_LEFT, value, number(HEADER_SHIFT));
    path_emit(path, OP_STORE, thunk, path_compute(path, OP_OR, raised, path_load(path, thunk, 0)));
    path_emit(path, OP_STORE, number(AT_FLOOR), frame_word(path, 0, FRAME_FLOOR));
    path->taken += FRAME_SIZE;
}

static void backtrack_slowly_if(HotPath *hot, Op test, Operand a, Operand b, Operand self) {
    HotPath *branch = hot_path_branch(hot, test, a, b);
    hot_path_dispatch(branch, number(INFO_OPEN), self);
    hot_path_close(branch);
}

/* The buffer of pieces lies outside the heap. It is reached by an address that wraps around. */
static void write_head(HotPath *hot, Operand variable_at) {
    Path *path = &hot->path;
    const Profile *profile = hot->shared->profile;
    const Piece head = {.kind = PIECE_VARIABLE, .arity = 1};
    Word words[sizeof head / sizeof(Word)];
    memcpy(words, &head, sizeof words);
    Operand piece = path_load(path, number(profile->at_piece), 0);
    backtrack_slowly_if(hot, OP_IF_EQUAL, piece, path_load(path, number(profile->at_pieces_end), 0),
                        variable_at);
    path_emit(path, OP_STORE, number(profile->at_piece), plus(piece, sizeof head));
    Operand address =
        path_compute(path, OP_ADD, path_compute(path, OP_SHIFT_RIGHT, piece, number(WORD_SHIFT)),
                     number(-((Word)(uintptr_t)profile->heap >> WORD_SHIFT)));
    path_emit(path, OP_STORE, address, path_load(path, variable_at, 1));
    path_emit(path, OP_STORE, plus(address, 1), number(words[1]));
}

/* As lamc_backtrack: a c3, and a c6 that leaves no frame. No argument looks like a frame's tag,
 * so to find one is to find the floor. */
PathValue inlined_backtrack(HotPath *hot, Operand variable_at) {
    Path *path = &hot->path;
    const Profile *profile = hot->shared->profile;
    bool writes = profile->heap[profile->at_piece];
    Word stacked = 1 - path->count;
    if (!hot->backtracks || hot->floor_taken != path->taken + stacked) {
        if (stacked)
            backtrack_slowly_if(hot, OP_IF_UNEQUAL, load_floor(path), floor_under(path, stacked),
                                variable_at);
        backtrack_slowly_if(hot, OP_IF_ABOVE, frame_word(path, stacked, FRAME_ENTRY),
                            number(FRAME_TAGS - 1), variable_at);
        if (!writes)
            backtrack_slowly_if(hot, OP_IF_UNEQUAL, path_load(path, number(profile->at_piece), 0),
                                number(0), variable_at);
    }
    if (writes)
        write_head(hot, variable_at);
    hot->backtracks = true;
    hot->floor_taken = path->taken + stacked;
    hot->c6++;
    return path_take(path);
}

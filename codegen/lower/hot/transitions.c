/* Each function names the one that it must agree with. */
#include "codegen/lower/hot/transitions.h"

#include "frontend/piece.h"

enum { WORD_SHIFT = 3 };

_Static_assert(sizeof(Piece) == 2 * sizeof(Word) && !offsetof(Piece, level), "see write_head");

/* As start_thunk in labels.c. Only a code that is on trial has to look at its credit. If one with
 * none gets some, the runtime takes back the hot labels. */
void course_start_thunk(Course *course, Word info, Operand thunk) {
    Path *path = &course->path;
    Word credit_at = info + INFO_FIELD(credit), credit = course->guide->profile->heap[credit_at];
    if (!credit) {
        path_emit(path, OP_STORE, thunk, number(info + INFO_SPENT));
        return;
    }
    if (credit <= TRIAL_CREDIT) {
        Operand left = path_load(path, number(credit_at), 0);
        Course *spent = course_branch(course, OP_IF_EQUAL, left, number(0));
        course_dispatch(spent, number(info), thunk);
        course_close(spent);
        path_emit(path, OP_STORE, number(credit_at), plus(left, (Word)-1));
    }
    path_flush(path, path->count);
    path_write_frame(path, thunk);
    path->taken -= FRAME_SIZE;
    path_emit(path, OP_STORE, number(AT_FLOOR), floor_under(path, 0));
    path_emit(path, OP_STORE, thunk, number(info + INFO_EVALUATED));
    course->elided = 0;
}

/* Of the frame that lies under so many arguments. */
static Operand frame_word(Path *path, Word arguments, Word word) {
    return path_compute(path, OP_PEEK, number(word - FRAME_SIZE - arguments - path->taken),
                        number(0));
}

static void underflow_if(Course *course, Op test, Operand a, Operand b, Operand self) {
    Course *branch = course_branch(course, test, a, b);
    course_underflow(branch, self);
    course_close(branch);
}

/* As lamc_underflow, for a young thunk with a small cost. A floor that is only the stack's mark
 * fails the test too, as nothing under the mark is young. */
void course_memoize(Course *course, Operand value) {
    Path *path = &course->path;
    const Profile *profile = course->guide->profile;
    underflow_if(course, OP_IF_UNEQUAL, load_floor(path), floor_under(path, 0), value);
    Operand thunk = frame_word(path, 0, FRAME_ENTRY);
    underflow_if(course, OP_IF_ABOVE, plus(thunk, -profile->young_start),
                 number(profile->old_start - 1 - profile->young_start), value);
    if (is_counting(path)) {
        Operand m = path_compute(path, OP_SUBTRACT, counter_now(path, VARIABLE_M),
                                 frame_word(path, 0, FRAME_M));
        Operand e = path_compute(path, OP_SUBTRACT, counter_now(path, VARIABLE_E),
                                 frame_word(path, 0, FRAME_E));
        Operand high =
            path_compute(path, OP_SHIFT, path_compute(path, OP_OR, m, e), number(HEADER_SHIFT));
        underflow_if(course, OP_IF_UNEQUAL, high, number(0), value);
        Operand raised = path_compute(path, OP_RAISE, e, number(HEADER_SHIFT));
        path_emit(path, OP_STORE, plus(thunk, 1), path_compute(path, OP_OR, raised, m));
    }
    Operand raised = path_compute(path, OP_RAISE, value, number(HEADER_SHIFT));
    path_emit(path, OP_STORE, thunk, path_compute(path, OP_OR, raised, path_load(path, thunk, 0)));
    path_emit(path, OP_STORE, number(AT_FLOOR), frame_word(path, 0, FRAME_FLOOR));
    path->taken += FRAME_SIZE;
}

static void backtrack_slowly_if(Course *course, Op test, Operand a, Operand b, Operand self) {
    Course *branch = course_branch(course, test, a, b);
    course_dispatch(branch, number(INFO_OPEN), self);
    course_close(branch);
}

/* The pieces lie outside the heap, but an address that wraps round leads there too. */
static void write_head(Course *course, Operand variable_at) {
    Path *path = &course->path;
    const Profile *profile = course->guide->profile;
    const Piece head = {.kind = PIECE_VARIABLE, .arity = 1};
    Word words[sizeof head / sizeof(Word)];
    memcpy(words, &head, sizeof words);
    Operand piece = path_load(path, number(profile->at_piece), 0);
    backtrack_slowly_if(course, OP_IF_EQUAL, piece,
                        path_load(path, number(profile->at_pieces_end), 0), variable_at);
    path_emit(path, OP_STORE, number(profile->at_piece), plus(piece, sizeof head));
    Operand address =
        path_compute(path, OP_ADD, path_compute(path, OP_SHIFT, piece, number(WORD_SHIFT)),
                     number(-((Word)(uintptr_t)profile->heap >> WORD_SHIFT)));
    path_emit(path, OP_STORE, address, path_load(path, variable_at, 1));
    path_emit(path, OP_STORE, plus(address, 1), number(words[1]));
}

/* As backtrack_head: a c3, and a c6 that leaves no frame. No argument looks like a frame's tag,
 * so to find one is to find the floor. */
Item course_backtrack(Course *course, Operand variable_at) {
    Path *path = &course->path;
    const Profile *profile = course->guide->profile;
    bool writes = profile->heap[profile->at_piece];
    Word stacked = 1 - path->count;
    if (!course->backtracks || course->floor_taken != path->taken + stacked) {
        if (stacked)
            backtrack_slowly_if(course, OP_IF_UNEQUAL, load_floor(path), floor_under(path, stacked),
                                variable_at);
        backtrack_slowly_if(course, OP_IF_ABOVE, frame_word(path, stacked, FRAME_ENTRY),
                            number(FRAME_TAGS - 1), variable_at);
        if (!writes)
            backtrack_slowly_if(course, OP_IF_UNEQUAL,
                                path_load(path, number(profile->at_piece), 0), number(0),
                                variable_at);
    }
    if (writes)
        write_head(course, variable_at);
    course->backtracks = true;
    course->floor_taken = path->taken + stacked;
    course->c6++;
    return path_take(path);
}

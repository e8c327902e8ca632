/* Each function names the one of the runtime that it must agree with. */
#include "codegen/lower/hot/inlined_backtrack.h"

#include "frontend/piece.h"

enum { WORD_SHIFT = 3, PIECE_WORDS = 2, OPEN_WORDS = 2 /* its info and its level */ };

_Static_assert(sizeof(Piece) == PIECE_WORDS * sizeof(Word) && !offsetof(Piece, level),
               "see store_piece");

static void backtrack_slowly_if(HotPath *hot, Op test, Operand a, Operand b, Operand self) {
    HotPath *branch = hot_path_branch(hot, test, a, b);
    hot_path_dispatch(branch, number(INFO_OPEN), self);
    hot_path_close(branch);
}

static Operand load_at(HotPath *hot, Word address) {
    return path_load(&hot->path, number(address), 0);
}

/* Takes the room for so many pieces at the pointer, and gives the address of the first. Their
 * buffer lies outside the heap, so it is reached by an address that wraps around. */
static Operand take_pieces(HotPath *hot, Operand pointer, Word count) {
    Path *path = &hot->path;
    const Profile *profile = hot->shared->profile;
    path_emit(path, OP_STORE, number(profile->at_piece), plus(pointer, count * sizeof(Piece)));
    return path_compute(path, OP_ADD,
                        path_compute(path, OP_SHIFT_RIGHT, pointer, number(WORD_SHIFT)),
                        number(-((Word)(uintptr_t)profile->heap >> WORD_SHIFT)));
}

/* The first word is the piece's name or level, and `rest` has its other members. */
static void store_piece(Path *path, Operand address, Operand first, Piece rest) {
    Word words[PIECE_WORDS];
    memcpy(words, &rest, sizeof words);
    path_emit(path, OP_STORE, address, first);
    path_emit(path, OP_STORE, plus(address, 1), number(words[1]));
}

/* As backtrack_abstraction, for the pieces of the binders from the first on. */
static void write_binders(HotPath *hot, PathValue function, const Body *body, uint32_t first) {
    const Profile *profile = hot->shared->profile;
    const CodeTable *table = hot->path.lowering->statics.table;
    Word count = body->arity - first;
    Operand pointer = load_at(hot, profile->at_piece);
    hot_path_underflow_if(hot, OP_IF_ABOVE, plus(pointer, count * sizeof(Piece)),
                          load_at(hot, profile->at_pieces_end), function);
    Operand address = take_pieces(hot, pointer, count);
    for (Word i = 0; i < count; i++) {
        const char *name = table->names[code_link(table, body->parameters[first + i]->position)];
        store_piece(&hot->path, plus(address, i * PIECE_WORDS), number((uintptr_t)name),
                    (Piece){.kind = PIECE_ABSTRACTION});
    }
}

/* As backtrack_abstraction. */
void inlined_abstraction(HotPath *hot, PathValue function, const Body *body, uint32_t arguments) {
    Path *path = &hot->path;
    const Profile *profile = hot->shared->profile;
    uint32_t stacked = arguments - path->count, missing = body->arity - arguments;
    if (!hot->backtracks)
        hot_path_underflow_if(hot, OP_IF_ABOVE, frame_word(path, stacked, FRAME_ENTRY),
                              number(FRAME_TAGS - 1), function);
    if (profile->heap[profile->at_piece])
        write_binders(hot, function, body, arguments);
    else if (!hot->backtracks)
        hot_path_underflow_if(hot, OP_IF_UNEQUAL, load_at(hot, profile->at_piece), number(0),
                              function);
    hot->is_at_start = false;
    path_unstack(path, stacked);
    hot->backtracks = true;
    hot->floor_taken = path->taken;

    Operand c2 = load_at(hot, profile->at_c2);
    path_emit(path, OP_STORE, number(profile->at_c2), plus(c2, missing));
    Operand level = path_compute(path, OP_SUBTRACT, c2, load_at(hot, profile->at_c4));
    memmove(path->pending + missing, path->pending, path->count * sizeof(PathValue));
    path->count += missing;
    for (uint32_t i = 0; i < missing; i++) {
        const Operand words[] = {number(INFO_OPEN), plus(level, i)};
        path->pending[missing - 1 - i] = (PathValue){.word = path_entry(path, words, OPEN_WORDS)};
        path->room += OPEN_WORDS;
    }
}

/* As backtrack_write_head. */
static void write_head(HotPath *hot, Operand variable_at, uint32_t arguments) {
    const Profile *profile = hot->shared->profile;
    Operand pointer = load_at(hot, profile->at_piece);
    backtrack_slowly_if(hot, OP_IF_EQUAL, pointer, load_at(hot, profile->at_pieces_end),
                        variable_at);
    Operand address = take_pieces(hot, pointer, 1);
    store_piece(&hot->path, address, path_load(&hot->path, variable_at, 1),
                (Piece){.kind = PIECE_VARIABLE, .arity = arguments});
}

/* Writes a frame of arguments on top of the stack, and leaves sp as it is. */
static void store_frame(Path *path, Operand depth, Operand nesting, Operand below) {
    const Operand words[FRAME_SIZE] = {[FRAME_DEPTH] = depth,
                                       [FRAME_NESTING] = nesting,
                                       [FRAME_FLOOR] = below,
                                       [FRAME_ENTRY] = number(FRAME_ARGUMENTS)};
    for (Word i = 0; i < FRAME_SIZE; i++)
        path_emit(path, OP_STACK_STORE, number(i - path->taken), words[i]);
    path_emit(path, OP_STORE, number(AT_FLOOR), floor_under(path, -(Word)FRAME_SIZE));
}

static Operand c6_now(HotPath *hot) {
    return plus(load_at(hot, hot->shared->profile->at_c6), hot->c6);
}

/* As backtrack_first_argument. */
static PathValue first_argument(HotPath *hot, uint32_t arguments) {
    Path *path = &hot->path;
    const Profile *profile = hot->shared->profile;
    PathValue first = path_take(path);
    if (arguments == 1)
        return first;
    path_flush(path, path->count);
    Operand depth =
        path_compute(path, OP_SUBTRACT, load_at(hot, profile->at_c2), load_at(hot, profile->at_c4));
    Operand nesting = path_compute(path, OP_SUBTRACT, c6_now(hot), load_at(hot, profile->at_c5));
    store_frame(path, depth, nesting, load_floor(path));
    path->taken -= FRAME_SIZE;
    return first;
}

/* As backtrack_resume. */
static PathValue next_argument(HotPath *hot) {
    Path *path = &hot->path;
    const Profile *profile = hot->shared->profile;
    Operand depth = frame_word(path, 0, FRAME_DEPTH), nesting = frame_word(path, 0, FRAME_NESTING);
    Operand below = frame_word(path, 0, FRAME_FLOOR);
    path_emit(path, OP_STORE, number(profile->at_c4),
              path_compute(path, OP_SUBTRACT, load_at(hot, profile->at_c2), depth));
    path_emit(path, OP_STORE, number(profile->at_c5),
              path_compute(path, OP_SUBTRACT, c6_now(hot), nesting));
    path->taken += FRAME_SIZE;
    PathValue next = path_take(path);
    begin_if(path, TEST_LAST_ARGUMENT, OP_IF_EQUAL, below, floor_under(path, 0));
    path_emit(path, OP_STORE, number(AT_FLOOR), below);
    path_emit(path, OP_ELSE, number(0), number(0));
    store_frame(path, depth, nesting, below);
    path_emit(path, OP_ADJUST_SP, number(FRAME_SIZE), number(0));
    end_if(path);
    path->framed += FRAME_SIZE;
    return next;
}

/* As lamc_backtrack. No argument looks like a frame's tag, so to find one is to find the floor. */
PathValue inlined_backtrack(HotPath *hot, Operand variable_at, uint32_t arguments) {
    Path *path = &hot->path;
    const Profile *profile = hot->shared->profile;
    bool writes = profile->heap[profile->at_piece];
    path_flush(path, 0);
    Word stacked = arguments - path->count;
    if (!hot->backtracks || hot->floor_taken != path->taken + stacked) {
        if (stacked)
            backtrack_slowly_if(hot, OP_IF_UNEQUAL, load_floor(path), floor_under(path, stacked),
                                variable_at);
        backtrack_slowly_if(hot, OP_IF_ABOVE, frame_word(path, stacked, FRAME_ENTRY),
                            number(FRAME_TAGS - 1), variable_at);
        if (!writes)
            backtrack_slowly_if(hot, OP_IF_UNEQUAL, load_at(hot, profile->at_piece), number(0),
                                variable_at);
    }
    if (!arguments) {
        backtrack_slowly_if(hot, OP_IF_UNEQUAL, frame_word(path, 0, FRAME_ENTRY),
                            number(FRAME_ARGUMENTS), variable_at);
        backtrack_slowly_if(hot, OP_IF_ABOVE, load_at(hot, profile->at_watermark),
                            floor_under(path, 2 * FRAME_SIZE), variable_at);
    }
    if (writes)
        write_head(hot, variable_at, arguments);
    PathValue next = arguments ? first_argument(hot, arguments) : next_argument(hot);
    hot->backtracks = true;
    hot->floor_taken = path->taken;
    hot->c6++;
    return next;
}

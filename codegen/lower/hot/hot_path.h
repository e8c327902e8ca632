/* One way through a hot label: a Path, with the samples that went this way (cursors.h). */
#ifndef LAMC_CODEGEN_LOWER_HOT_HOT_PATH_H
#define LAMC_CODEGEN_LOWER_HOT_HOT_PATH_H

#include "codegen/lower/hot/cursors.h"

/* What a guard on this path has shown of the entry that a variable refers to. */
typedef struct TestedHead {
    const struct TestedHead *earlier;
    uint32_t variable;
    Operand address;
    const Activation
        *function; /* the activation that holds its captures; NULL for an open variable */
} TestedHead;

typedef struct HotPath {
    Path path;
    struct HotLowering *shared;
    SampleCursors cursors;
    const TestedHead *tested_heads;
    uint32_t elided;  /* thunks that were never made, though the samples show their frames */
    Word c6;          /* transitions that are still to be counted */
    bool is_at_start; /* the label has found too few arguments, and has changed nothing yet */
    bool backtracks;  /* whether the top frame is known to be one of backtracking */
    Word floor_taken; /* if so, what path.taken is when no argument lies above that frame */
    size_t learned;   /* how many locations were known where it branched off */
    struct HotPath *next_spare;
} HotPath;

/* What the hot labels of a fragment share. */
typedef struct HotLowering {
    const Profile *profile;
    uint32_t min_samples; /* the fewest cursors for which a branch gets code of its own */
    bool *is_hot;         /* by the index of the body: whether it has a hot label */
    HotPath *spare;       /* closed branches; they are too large for the C stack */
} HotLowering;

/* The body's info in the running machine, or NULL if it has none. */
static inline const Info *info_of_body(const HotPath *hot, const Body *body) {
    Word info = hot->path.lowering->statics.placements[body->index].info;
    return info ? (const Info *)(hot->shared->profile->heap + info) : NULL;
}

/* Loads a word of the frame that lies under so many arguments of the stack. */
static inline Operand frame_word(Path *path, Word arguments, Word word) {
    return path_compute(path, OP_STACK_LOAD, number(word - FRAME_SIZE - arguments - path->taken),
                        number(0));
}

/* Opens a guard: a branch for when the test holds, which the samples do not expect. The branch has
 * no cursors. The caller ends its path, and then closes it. */
HotPath *hot_path_branch(HotPath *hot, Op test, Operand a, Operand b);
void hot_path_close(HotPath *branch);

/* Adds the c6 transitions of the path so far to the machine's count. */
void hot_path_count_c6(HotPath *hot);

/* Each ends the path with a jump: to the label of the info, and to lamc_underflow. */
void hot_path_dispatch(HotPath *hot, Operand info, Operand self);
void hot_path_underflow(HotPath *hot, Operand self);

/* A whole guard, whose branch leaves for lamc_underflow. If the function has no entry yet, only
 * that branch makes one. */
void hot_path_underflow_if(HotPath *hot, Op test, Operand a, Operand b, PathValue function);

#endif

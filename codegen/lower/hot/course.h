/* One way through a hot label: a path, and the trail that tells it what to expect. Whatever it
 * expects, it tests, so a wrong profile costs only time. */
#ifndef LAMC_CODEGEN_LOWER_HOT_COURSE_H
#define LAMC_CODEGEN_LOWER_HOT_COURSE_H

#include "codegen/lower/hot/trail.h"

/* What a test has shown of the entry that a variable refers to. */
typedef struct Fact {
    const struct Fact *earlier;
    uint32_t variable;
    Operand address;
    const Activation *function; /* its first run, or NULL for an open variable */
} Fact;

typedef struct Course {
    Path path;
    struct Guide *guide;
    Trail trail;
    const Fact *facts;
    uint32_t elided;  /* the topmost frames of the trail, which this path has not pushed */
    Word c6;          /* transitions that are still to be counted */
    bool backtracks;  /* a frame of backtracking has been found, */
    Word floor_taken; /* under so many words of the stack as the label got it */
    size_t learned;   /* the places that were known where it branched off */
    struct Course *next_spare;
} Course;

/* What the hot labels of a fragment share. */
typedef struct Guide {
    const Profile *profile;
    uint32_t least; /* stretches that are worth code of their own */
    bool *is_hot;   /* by the index of the body: whether it has a hot label */
    Course *spare;  /* closed branches; they are too large for the C stack */
} Guide;

/* NULL if the running code has none. */
static inline const Info *info_of_body(const Course *course, const Body *body) {
    Word info = course->path.lowering->statics.placements[body->index].info;
    return info ? (const Info *)(course->guide->profile->heap + info) : NULL;
}

/* course.c: a branch for what the trail does not expect. It starts with no trail, and must end. */
Course *course_branch(Course *course, Op test, Operand a, Operand b);
void course_close(Course *branch);

/* Adds to the count of c6 what is owed to it. */
void course_count(Course *course);

/* Each ends the course: at the label of the info, and at the runtime's for too few arguments. */
void course_dispatch(Course *course, Operand info, Operand self);
void course_underflow(Course *course, Operand self);

/* Each of the rest goes on until the course has ended. */

/* known_heads.c: the call of a body that has taken its parameters, and of one that has not. */
void course_run(Course *course, const Activation *activation);
void course_enter(Course *course, const Activation *activation);

/* Any head, and one that is a function. A knot's head has its chain, and any other has none. */
void course_follow(Course *course, Item head);
void course_follow_function(Course *course, Item head, const Activation *activation);

/* guessed_heads.c: a head that only the run can tell. */
void course_follow_unknown(Course *course, Item head);

#endif

/* One way through a hot label: a path, and the trail that tells it what to expect. Whatever it
 * expects, it tests, so a wrong profile costs only time. */
#ifndef LAMC_LOWER_COURSE_H
#define LAMC_LOWER_COURSE_H

#include "lower/hot/trail.h"
#include "lower/labels/calls.h"

/* What the hot labels of a fragment share. */
typedef struct {
    const Profile *profile;
    uint32_t least; /* stretches that are worth code of their own */
    bool *is_hot;   /* by the index of the body: whether it has a hot label */
} Guide;

/* What a test has shown of the entry that a variable refers to. */
typedef struct Fact {
    const struct Fact *earlier;
    uint32_t variable;
    Operand address;
    const Activation *function; /* its first run, or NULL for an open variable */
} Fact;

typedef struct {
    Path path;
    const Guide *guide;
    Trail trail;
    const Fact *facts;
    uint32_t elided;   /* the topmost frames of the trail, which this path has not pushed */
    Word c6;           /* transitions that are still to be counted */
    bool backtracking; /* the floor is known to be just under what is pending, and to be
                          backtracking's */
    size_t learned;
} Course;

/* course.c: a branch for what the trail does not expect. It starts with no trail, and must end. */
Course course_branch(Course *course, Op test, Operand a, Operand b);
void course_close(Course *branch);

/* Adds to the count what is owed to it. */
void course_count(Course *course);

/* Each ends the course: at the label of the info, and at the runtime's. */
void course_dispatch(Course *course, Operand info, Operand self);
void course_jump(Course *course, RuntimeSymbol label, Operand self);

/* The runtime's transitions, made in the label. Each leaves for the runtime in the unusual cases.
 */

/* A thunk is marked as spent, or gets a frame. */
void course_start_thunk(Course *course, Word info, Operand thunk);

/* A function meets the frame of a thunk, with nothing pending. */
void course_memoize(Course *course, Operand value);

/* An open variable has one argument, which this gives. */
Item course_backtrack(Course *course, Operand variable_at);

/* guesses.c: runs a body that has taken its parameters, and whatever is expected after it. */
void course_run(Course *course, const Activation *activation);

#endif

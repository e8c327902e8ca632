/* A course's branches and ends. */
#include "codegen/lower/hot/course.h"

Course *course_branch(Course *course, Op test, Operand a, Operand b) {
    Lowering *lowering = course->path.lowering;
    Course *branch = course->guide->spare;
    if (branch)
        course->guide->spare = branch->next_spare;
    else
        branch = POOL_NEW(&lowering->statics.unit->pool, Course, 1);
    rarely_if(&course->path, test, a, b);
    *branch = *course;
    branch->trail.count = 0;
    branch->learned = lowering->places.count;
    return branch;
}

void course_close(Course *branch) {
    path_forget(branch->path.lowering, branch->learned);
    end_if(&branch->path);
    branch->next_spare = branch->guide->spare;
    branch->guide->spare = branch;
}

void course_count(Course *course) {
    if (!course->c6)
        return;
    Operand at = number(course->guide->profile->at_c6);
    path_emit(&course->path, OP_STORE, at, plus(path_load(&course->path, at, 0), course->c6));
    course->c6 = 0;
}

static void end_course(Course *course, Operand self) {
    trail_leave(course->trail);
    course_count(course);
    path_leave(&course->path, self);
}

void course_dispatch(Course *course, Operand info, Operand self) {
    end_course(course, self);
    path_emit(&course->path, OP_DISPATCH, info, number(0));
}

void course_underflow(Course *course, Operand self) {
    trail_pass_underflows(course->trail, UINT32_MAX);
    end_course(course, self);
    path_emit(&course->path, OP_JUMP, symbol_address(SYMBOL_UNDERFLOW), number(0));
}

/* The runtime's most common transitions, made in a hot label. In any case but the usual one, each
 * leaves for the runtime before it has changed anything. */
#ifndef LAMC_CODEGEN_LOWER_HOT_TRANSITIONS_H
#define LAMC_CODEGEN_LOWER_HOT_TRANSITIONS_H

#include "codegen/lower/hot/course.h"

/* A thunk is marked as spent, or gets a frame. */
void course_start_thunk(Course *course, Word info, Operand thunk);

/* A function meets the frame of a thunk, with nothing pending. */
void course_memoize(Course *course, Operand value);

/* An open variable has one argument, which this gives. */
Item course_backtrack(Course *course, Operand variable_at);

#endif

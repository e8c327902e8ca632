/* Inlines the calls whose head is known, at least on this path. Each function goes on until the
 * path has ended. */
#ifndef LAMC_CODEGEN_LOWER_HOT_KNOWN_HEADS_H
#define LAMC_CODEGEN_LOWER_HOT_KNOWN_HEADS_H

#include "codegen/lower/hot/hot_path.h"

/* As labels_check_arguments, but the label goes on by itself with the cursors that underflow. */
void known_heads_check_arguments(HotPath *hot, SampleCursors underflowing);

/* Lowers the call of a body that has taken its parameters. */
void known_heads_run(HotPath *hot, const Activation *activation);

/* Takes the body's parameters, and then lowers its call. */
void known_heads_enter(HotPath *hot, const Activation *activation);

/* Enters any head. One that is not known goes to guessed_heads.h. */
void known_heads_follow(HotPath *hot, PathValue head);

/* Enters a head that is known to be a function. The head's chain has been counted, and dropped
 * unless it is a knot's, which passes it on. */
void known_heads_follow_function(HotPath *hot, PathValue head, const Activation *activation);

#endif

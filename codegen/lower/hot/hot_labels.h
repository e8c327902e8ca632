/* Hot labels: the last pass again, for code that is running and has been sampled.
 *
 * Most calls have a head that only the run can tell, so a plain label ends there with an indirect
 * jump. Suppose the samples show that the `g x` of some body nearly always enters \y.h y next. The
 * body's hot label then tests whether g has that code: a guard. If so it goes on with `h x` by
 * itself, with x never pushed, and guesses h in the same way. If not it leaves by the usual jump.
 *
 * This is trace compilation, where a label is a tree of traces. A wrong profile costs only time, as
 * every assumption but one is tested. That one is that a code which has stopped memoizing
 * will not start again. If it does, jit/sampler.c takes back those of its term or block.
 *
 * A function that has too few arguments makes a plain label leave for lamc_underflow. Where the
 * samples show it meeting an update frame, a hot label tests that the frame is there, memoizes the
 * function with its arguments, and goes on with what lay under the frame. Where they show no update
 * frame, it goes under the function. */
#ifndef LAMC_CODEGEN_LOWER_HOT_HOT_LABELS_H
#define LAMC_CODEGEN_LOWER_HOT_HOT_LABELS_H

#include "codegen/lower/fuse/fused.h"
#include "codegen/lower/unit.h"
#include "codegen/profile.h"

/* The fused term must be the one that the running code was made of. */
Image hot_labels_lower(Unit *unit, const Fused *fused, const Profile *profile);

#endif

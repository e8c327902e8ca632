/* How far a hot path goes, and what it does early. The thresholds only affect speed. But callers
 * rely on these functions to refuse a body that the path has no room for, and to refuse an open
 * variable that has fewer arguments in most samples than the path has pending. */
#ifndef LAMC_CODEGEN_LOWER_HOT_POLICY_H
#define LAMC_CODEGEN_LOWER_HOT_POLICY_H

#include "codegen/lower/hot/hot_path.h"

/* Whether the path should inline one more entry, which these cursors are at. Fewer cursors are
 * enough if that `saves` making an entry. */
bool policy_goes_on(const HotPath *hot, SampleCursors cursors, bool saves);

/* The same for a body, which must also fit, and for an open variable. */
bool policy_goes_through(const HotPath *hot, SampleCursors cursors, const Body *body,
                         bool is_unmade);
bool policy_backtracks(const HotPath *hot, SampleCursors cursors);

/* Whether to add a guard for what the likely cursors meet. The path's own cursors are the
 * rest, for which the guard would fail. */
bool policy_guesses(const HotPath *hot, SampleCursors likely, bool by_shape);

/* Whether the thunk that the path is entering should get a pending frame. */
bool policy_defers_frame(const HotPath *hot);

/* Whether the path may allocate a partial application, or an open variable for each binder. */
bool policy_has_room_to_underflow(const HotPath *hot);

/* Whether the label should do the work of lamc_underflow itself, for the likely cursors among those
 * that underflow. */
bool policy_inlines_underflow(const HotPath *hot, SampleCursors likely);

/* Whatever a path puts off occupies registers. So the first of these makes the closures that a body
 * only stores, and the second pushes the arguments that nothing will take soon. */
void policy_make_stored(HotPath *hot, const Activation *activation);
void policy_push_buried(HotPath *hot);

#endif

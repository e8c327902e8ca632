/* How far a course goes, and what it does early. Its thresholds only trade time, but its callers
 * rely on it to refuse what a path has no room for, and an open variable with several arguments. */
#ifndef LAMC_CODEGEN_LOWER_HOT_POLICY_H
#define LAMC_CODEGEN_LOWER_HOT_POLICY_H

#include "codegen/lower/hot/course.h"

/* Whether the course should take one more entry with these stretches. It is keener if that saves
 * making an entry. */
bool policy_goes_on(const Course *course, Trail trail, bool saves);

/* The same for a body, which must also fit, and for an open variable. */
bool policy_goes_through(const Course *course, Trail trail, const Body *body, bool is_unmade);
bool policy_backtracks(const Course *course, Trail trail);

/* Whether to test for what the likely stretches meet, when the course's own meet something else. */
bool policy_guesses(const Course *course, Trail likely, bool by_shape);

/* What is put off holds on to registers. So these make the closures that a body only stores, and
 * push the arguments, that nothing will ask for soon. */
void policy_make_stored(Course *course, const Activation *activation);
void policy_push_buried(Course *course);

#endif

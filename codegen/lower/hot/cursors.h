/* Reads the samples for a hot label.
 *
 * The samples are one long list of visits to entries. A label starts with a cursor at each visit to
 * its body, and moves them all forward as it inlines what comes next. With the visits A B C A B D,
 * the label of A has two cursors. Both meet B, so B is inlined. Then they part, and so may the
 * label: each branch takes the cursors that go its way. The number of cursors tells how hot a path
 * is. */
#ifndef LAMC_CODEGEN_LOWER_HOT_CURSORS_H
#define LAMC_CODEGEN_LOWER_HOT_CURSORS_H

#include "codegen/lower/labels/calls.h"
#include "codegen/profile.h"

/* A Sample, with its info looked up. */
typedef struct {
    const Body *body; /* NULL for an entry of the runtime or of other code */
    const Info *info; /* NULL between two bursts of samples */
    uint32_t arguments;
    uint8_t frame; /* a FrameKind */
    bool pushed_frame;
    bool inlined, wants_label; /* a hot label has inlined the visit; one ends just before it */
} Visit;

/* A set of cursors, each at the visit that comes next. A set that has been taken out of another
 * shares its memory. */
typedef struct {
    Visit **next;
    uint32_t count;
} SampleCursors;

typedef ARRAY(Visit) Visits;

/* Makes a visit of each sample. It also adds visits for the bodies that plain labels inline, which
 * the sampler cannot see. */
Visits cursors_read_samples(Pool *pool, const Statics *statics, const Profile *profile);

static inline bool visit_underflows(const Visit *visit) {
    return visit->body && visit->arguments < visit->body->arity;
}

/* Whether the info is of a constructor that so many arguments are enough for. */
static inline bool info_selects(const Info *info, uint32_t arguments) {
    return info && info->shape >= FIRST_CONSTRUCTOR_SHAPE && info->arity <= arguments;
}

/* Each of these three takes some cursors out of the set, and gives them. The first takes those at a
 * function that has too few arguments, and the second those at an entry of the info. */
SampleCursors cursors_take_underflows(SampleCursors *cursors);
SampleCursors cursors_take_info(SampleCursors *cursors, const Info *info);

/* Of the cursors at a function that has too few arguments, takes the largest set that agree on
 * their number and on the kind of frame. It passes over those at ABOVE_OTHER_FRAME, and those with
 * fewer than `least` arguments, which the path is sure to have. The set may be empty. */
SampleCursors cursors_take_usual_underflow(SampleCursors *cursors, uint32_t least);

/* Takes the cursors at the most common info. Constructors of one shape count as one info, if so
 * many arguments are enough for them. */
SampleCursors cursors_take_commonest(SampleCursors *cursors, uint32_t arguments);

/* The number of arguments that over half of the cursors have, if there is such a number. */
uint32_t cursors_usual_arguments(SampleCursors cursors);

/* Advances the cursors that are at an entry of the info, or all of them if that is NULL. */
void cursors_pass(SampleCursors cursors, const Info *info);

/* Advances the cursors that are at a memoized entry, and gives their number. */
uint32_t cursors_pass_evaluated(SampleCursors cursors);

/* Advances each cursor over up to so many underflows in a row, and gives whether there was any. */
bool cursors_pass_underflows(SampleCursors cursors, uint32_t most);

/* These two look so many visits ahead of a few of the cursors. The first tells whether the body is
 * met. The second gives the most of the arguments now on the stack that are taken on the way. */
bool cursors_meet(SampleCursors cursors, const Body *body, uint32_t visits);
uint32_t cursors_arguments_taken(SampleCursors cursors, uint32_t visits);

/* For cursors at a thunk that is memoized: whether most reach its value within so many visits. */
bool cursors_reach_value(SampleCursors cursors, uint32_t visits);

/* Records that the label ends here, so that another is wanted at these visits. */
void cursors_leave(SampleCursors cursors);

#endif

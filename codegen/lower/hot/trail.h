/* Reads a profile. A hot label follows many stretches of it at once, one from each place where the
 * label's body was entered. Where they part, so does the label. */
#ifndef LAMC_CODEGEN_LOWER_HOT_TRAIL_H
#define LAMC_CODEGEN_LOWER_HOT_TRAIL_H

#include "codegen/lower/labels/calls.h"
#include "codegen/profile.h"

typedef struct {
    const Body *body; /* NULL for an entry of the runtime or of other code */
    const Info *info; /* NULL for a gap */
    uint32_t arguments;
    uint8_t under;
    bool framed;
    bool passed, resumed; /* a hot label runs through it; one ends just before it */
} Visit;

/* For each stretch, its next visit. A trail that has been taken out of another shares its memory.
 */
typedef struct {
    Visit **next;
    uint32_t count;
} Trail;

typedef ARRAY(Visit) Visits;

/* The samples, and between them the bodies that plain labels inline, which they do not show. */
Visits visits_of(Pool *pool, const Statics *statics, const Profile *profile);

static inline bool visit_underflows(const Visit *visit) {
    return visit->body && visit->arguments < visit->body->arity;
}

/* Whether it is a constructor that so many arguments are enough for. */
static inline bool info_selects(const Info *info, uint32_t arguments) {
    return info && info->shape >= FIRST_CONSTRUCTOR_SHAPE && info->arity <= arguments;
}

/* Each takes some stretches out of the trail: those that are about to underflow, */
Trail trail_take_underflows(Trail *trail);

/* those whose next entry is the most common, where constructors of one shape and of at most so many
 * arguments count as one, */
Trail trail_take_commonest(Trail *trail, uint32_t arguments);

/* and those that are about to enter an entry of the info. */
Trail trail_take_info(Trail *trail, const Info *info);

/* Steps over the visits of the info, of any if it is NULL, or of memoized entries. The last gives
 * how many there were. */
void trail_pass(Trail trail, const Info *info);
uint32_t trail_pass_evaluated(Trail trail);

/* Steps over up to so many underflows in a row, and gives whether there was any. */
bool trail_pass_underflows(Trail trail, uint32_t most);

/* Each looks so many visits ahead, along a few of the stretches. The second gives the most of the
 * present arguments that they take. */
bool trail_meets(Trail trail, const Body *body, uint32_t visits);
uint32_t trail_reach(Trail trail, uint32_t visits);

/* The label ends here, and another should take up the trail. */
void trail_leave(Trail trail);

#endif

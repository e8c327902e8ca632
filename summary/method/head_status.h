/* Whether a hole with arguments will stay neutral or become a redex, under the substitutions of the
 * copies whose totals are being added up.
 *
 * Suppose that the totals of g (h Ω) are wanted for a copy under h := \z.g, where Ω has no normal
 * form. Going into the arguments of h would never end, though the machine drops Ω. So the question
 * is asked as soon as h is met, before its arguments. The hole is followed outwards through the
 * enclosing substitutions, and each replacement is forced. If that gives another hole, the search
 * goes on with that one. If it gives an abstraction, as here, there will be a redex. In this way
 * summaries evaluate nothing that the machine would not.
 */
#ifndef LAMC_SUMMARY_METHOD_HEAD_STATUS_H
#define LAMC_SUMMARY_METHOD_HEAD_STATUS_H

#include "summary/method/totals.h"

typedef enum {
    HEAD_UNKNOWN, /* ask again after the next steps */
    HEAD_NEUTRAL, /* a variable stays at the head */
    HEAD_REDEX    /* an abstraction comes in its place */
} HeadStatus;

/* A copy B{h:=u} waits in SUM_INNER while B is totalled, and all that is found in that time will
 * have u for h. This is the number of the last sum that is waiting so, or 0 if none is. Its
 * substitution is the first that a hole passes through on its way outwards. */
size_t head_status_context(const Totalling *totalling);

HeadStatus head_status_of_hole(Totalling *totalling, uint32_t hole);

/* The status of the thunk's head if it has been forced to a hole with arguments, and otherwise
 * HEAD_NEUTRAL. If a redex may not be deferred, this restarts the copy that makes the redex, and
 * returns HEAD_UNKNOWN. */
HeadStatus head_status_of_value(Totalling *totalling, const Thunk *thunk);

/* Follows the hole of the last query through one more substitution. */
void head_status_step(Totalling *totalling);

/* Gives up on arithmetic for the sum with this number: drops the sums after it, and starts it again
 * by value. */
void head_status_restart_sum(Totalling *totalling, size_t number);

/* The same, for the sum whose substitution replaces the hole by an abstraction. The hole's status
 * must be HEAD_REDEX. */
void head_status_restart_for_hole(Totalling *totalling, uint32_t hole);

#endif

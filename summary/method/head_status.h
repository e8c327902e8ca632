/* What becomes of an applied hole under the substitutions of the sums that are under way.
 *
 * It is asked as the hole is met, before its arguments, which an abstraction in its place might
 * drop. So nothing is visited that the machine would not visit. */
#ifndef LAMC_SUMMARY_METHOD_HEAD_STATUS_H
#define LAMC_SUMMARY_METHOD_HEAD_STATUS_H

#include "summary/method/totals.h"

typedef enum {
    HEAD_UNKNOWN, /* ask again after the next steps */
    HEAD_NEUTRAL, /* a variable stays at the head */
    HEAD_REDEX    /* an abstraction comes in its place */
} HeadStatus;

/* The innermost sum whose substitution will apply to the parts of the last one. */
size_t head_status_context(const Totalling *totalling);

HeadStatus head_status_of_hole(Totalling *totalling, uint32_t hole);

/* Inert, unless the thunk has been forced to a hole with arguments. Active only for what may be
 * left as a deferred; otherwise it gives way. */
HeadStatus head_status_of_value(Totalling *totalling, const Thunk *thunk);

/* Takes the hole that is being tested out through one more substitution. */
void head_status_step(Totalling *totalling);

/* The sum of that number starts again from its thunk's value, and those within it are dropped. */
void head_status_restart_sum(Totalling *totalling, size_t number);

/* The same for the sum that puts an abstraction for an redex_holes hole. */
void head_status_restart_for_hole(Totalling *totalling, uint32_t hole);

#endif

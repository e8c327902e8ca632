/* What becomes of an applied hole under the substitutions of the sums that are under way.
 *
 * It is asked as the hole is met, before its arguments, which an abstraction in its place might
 * drop. So nothing is visited that the machine would not visit. */
#ifndef LAMC_SUMMARY_METHOD_FATE_H
#define LAMC_SUMMARY_METHOD_FATE_H

#include "summary/method/totals.h"

typedef enum {
    FATE_UNKNOWN, /* ask again after the next steps */
    FATE_INERT,   /* a variable stays at the head */
    FATE_ACTIVE   /* an abstraction comes in its place */
} Fate;

/* The innermost sum whose substitution will apply to the parts of the last one. */
size_t fate_context(const Totalling *totalling);

Fate fate_of_hole(Totalling *totalling, uint32_t hole);

/* Inert, unless the entry has been forced to a hole with arguments. Active only for what may be
 * left as a site; otherwise it gives way. */
Fate fate_of_head(Totalling *totalling, const Entry *entry);

/* Takes the hole that is being tested out through one more substitution. */
void fate_step(Totalling *totalling);

/* The sum of that number starts again from its entry's value, and those within it are dropped. */
void fate_walk(Totalling *totalling, size_t number);

/* The same for the sum that puts an abstraction for an active hole. */
void fate_give_way(Totalling *totalling, uint32_t hole);

#endif

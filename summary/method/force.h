/* Finds the value of an entry, and what the machine would spend on it. */
#ifndef LAMC_SUMMARY_METHOD_FORCE_H
#define LAMC_SUMMARY_METHOD_FORCE_H

#include "summary/method/entry.h"

/* An entry that is being forced. It has come to `next`, under the substitution, applied to the
 * arguments above the floor. */
typedef struct {
    Entry *entry, *next;
    Substitution *substitution;
    size_t floor;
    Number m, e;
} Task;

/* All zeros but the store is idle. */
typedef struct {
    Store *store;
    ARRAY(Task) tasks; /* each waits for the one after it */
    ARRAY(Entry *) arguments;
} Forcing;

/* True if the entry has its value. If not, it will once force_step has run out of tasks. */
bool force(Forcing *forcing, Entry *entry);

void force_step(Forcing *forcing);
void force_end(Forcing *forcing);

#endif

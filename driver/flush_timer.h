/* Decides when buffered results should be flushed. Flushing after every term would be slow, and so
 * would reading the clock after every term. So the clock is read only once some work has been done,
 * and results then wait for about a hundredth of a second. */
#ifndef LAMC_DRIVER_FLUSH_TIMER_H
#define LAMC_DRIVER_FLUSH_TIMER_H

#include <stdbool.h>
#include <stddef.h>

/* All zeros is a new timer. */
typedef struct {
    size_t work; /* in nodes, since the clock was last read */
    double flushed_at;
} FlushTimer;

/* The work after which the clock is read. */
enum { FLUSH_TIMER_WORK = 2048 };

/* Adds the work of a term with this many nodes, and returns whether the caller should flush now.
 * That is always so for a huge term, which takes long even to load. */
bool flush_timer_due(FlushTimer *timer, size_t nodes);

#endif

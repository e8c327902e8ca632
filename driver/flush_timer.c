/* When to flush results. */
#include "driver/flush_timer.h"

#include "base/os/clock.h"

bool flush_timer_due(FlushTimer *timer, size_t nodes) {
    enum { WORK_OF_ANY_TERM = 64, HUGE_TERM = 100000 };
    static const double longest_wait_seconds = 0.01;
    timer->work += nodes + WORK_OF_ANY_TERM;
    if (timer->work < FLUSH_TIMER_WORK)
        return false;
    timer->work = 0;
    double now = clock_seconds();
    if (nodes < HUGE_TERM && now - timer->flushed_at < longest_wait_seconds)
        return false;
    timer->flushed_at = now;
    return true;
}

/* The part of base/os/watch.h that the page needs. There are no signals, so it looks at the clock.
 */
#include "base/os/watch.h"

#include <time.h>

static double deadline; /* 0 for none */

double watch_clock(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void watch_deadline(double seconds) {
    deadline = seconds > 0 ? watch_clock() + seconds : 0;
}

Stop watch_stop(void) {
    return deadline > 0 && watch_clock() >= deadline ? STOP_DEADLINE : STOP_NONE;
}

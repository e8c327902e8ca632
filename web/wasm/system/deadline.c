/* The part of base/os/stop.h that the page needs. There are no signals, so this polls the clock. */
#include "base/os/clock.h"
#include "base/os/stop.h"

static double deadline; /* 0 for none */

void stop_set_deadline(double seconds) {
    deadline = seconds > 0 ? clock_seconds() + seconds : 0;
}

void stop_clear_deadline(void) {
    deadline = 0;
}

bool stop_requested(void) {
    return deadline > 0 && clock_seconds() >= deadline;
}

StopReason stop_reason(void) {
    return stop_requested() ? STOP_DEADLINE : STOP_NONE;
}

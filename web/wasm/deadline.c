/* The part of base/os/stop.h that the page needs. There are no signals, so this polls the clock. */
#include "base/os/clock.h"
#include "base/os/stop.h"

static double deadline; /* 0 for none */

void stop_set_deadline(double seconds) {
    deadline = seconds > 0 ? clock_seconds() + seconds : 0;
}

bool stop_requested(void) {
    return deadline > 0 && clock_seconds() >= deadline;
}

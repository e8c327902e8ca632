/* Credit is earned by the clock and spent in processor time, so that summaries lose nothing when
 * the system takes the processor away in their turn. */
#include "summary/engine/pace.h"

#include <time.h>

enum { MOST_TURNS = 1 << 13 };

/* About a turn, which has to be saved up before the first is taken. */
static const double first_debt = 20e-6;

static double seconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* A short run should not notice summaries. They mostly finish within milliseconds or never, so
 * they get those early on, and little after that. The caches that a turn empties make it cost about
 * twice what it is charged. */
static double share_of_time(const Pace *pace, Standing standing, double elapsed) {
    if (standing == STANDING_LEADING)
        return 0.5;
    if (standing == STANDING_PROMISING && elapsed < 0.4)
        return pace->portion / 16;
    return pace->portion / (elapsed > 0.04 && elapsed < 1 ? 36 : 64);
}

bool pace_is_due(Pace *pace, Standing standing) {
    if (pace->credit > 0)
        return true;
    double now = seconds(CLOCK_MONOTONIC);
    if (pace->started_at == 0) {
        pace->started_at = now;
        pace->credit = -first_debt;
    } else {
        double share = share_of_time(pace, standing, now - pace->started_at);
        pace->credit += share * (now - pace->checked_at);
    }
    pace->checked_at = now;
    return pace->credit > 0;
}

Outcome pace_advance(Pace *pace, Engine *engine, Piece *pieces, size_t capacity, size_t *count) {
    double before = seconds(CLOCK_THREAD_CPUTIME_ID);
    Outcome state = engine->advance(engine, pieces, capacity, count);
    pace->credit -= seconds(CLOCK_THREAD_CPUTIME_ID) - before;
    pace->turns += pace->turns < MOST_TURNS;
    return state;
}

bool pace_is_spent(const Pace *pace) {
    return pace->turns == MOST_TURNS;
}

/* Credit is earned by the clock and spent in processor time, so that summaries lose nothing when
 * the system takes the processor away in their turn. */
#include "summary/engine/time_share.h"

#include "base/os/clock.h"

enum { MOST_TURNS = 1 << 13 };

/* The length of about one turn, which has to be earned before the first is taken. */
static const double first_debt = 20e-6;

/* Summaries should not slow a short run noticeably. They mostly finish within milliseconds or
 * never, so they get a larger share early on, and little after that. A turn evicts the machine's
 * data from the caches, which makes it cost about twice what it is charged. */
static double share_of_time(const TimeShare *share, SummaryPriority priority, double elapsed) {
    if (priority == PRIORITY_LEADING)
        return 0.5;
    if (priority == PRIORITY_PROMISING && elapsed < 0.4)
        return share->portion / 16;
    return share->portion / (elapsed > 0.04 && elapsed < 1 ? 36 : 64);
}

bool time_share_is_due(TimeShare *share, SummaryPriority priority) {
    if (share->credit > 0)
        return true;
    double now = clock_seconds();
    if (share->started_at == 0) {
        share->started_at = now;
        share->credit = -first_debt;
    } else {
        double fraction = share_of_time(share, priority, now - share->started_at);
        share->credit += fraction * (now - share->checked_at);
    }
    share->checked_at = now;
    return share->credit > 0;
}

Outcome time_share_advance(TimeShare *share, Engine *engine, Piece *pieces, size_t capacity,
                           size_t *count) {
    double before = clock_processor_seconds();
    Outcome state = engine->advance(engine, pieces, capacity, count);
    share->credit -= clock_processor_seconds() - before;
    share->turns += share->turns < MOST_TURNS;
    return state;
}

bool time_share_is_used_up(const TimeShare *share) {
    return share->turns == MOST_TURNS;
}

/* The share of the time that summaries get beside the machine. Credit accrues as a fraction of the
 * time that passes, and each turn is paid for from it. */
#ifndef LAMC_SUMMARY_ENGINE_TIME_SHARE_H
#define LAMC_SUMMARY_ENGINE_TIME_SHARE_H

#include "runtime/engine.h"

/* A TimeShare starts as all zeros but for `portion`. Time counts from the first time_share_is_due.
 */
typedef struct {
    double portion; /* 1, or less where several summaries divide one share */
    double started_at, checked_at, credit;
    unsigned turns;
} TimeShare;

typedef enum {
    PRIORITY_BEHIND,
    PRIORITY_PROMISING, /* summaries have totalled more nodes than they have made steps */
    PRIORITY_LEADING    /* the machine is behind summaries, or cannot finish */
} SummaryPriority;

/* Whether summaries have earned a turn. */
bool time_share_is_due(TimeShare *share, SummaryPriority priority);

/* Advances an engine, and charges its turn. */
Outcome time_share_advance(TimeShare *share, Engine *engine, Piece *pieces, size_t capacity,
                           size_t *count);

/* Whether summaries have had all the turns that they get without being ahead. */
bool time_share_is_used_up(const TimeShare *share);

#endif

/* The share of the time that summaries get beside the machine. */
#ifndef LAMC_SUMMARY_ENGINE_TIME_SHARE_H
#define LAMC_SUMMARY_ENGINE_TIME_SHARE_H

#include "runtime/engine.h"

/* All zeros but the portion until the first time_share_is_due, from which the time is counted. */
typedef struct {
    double portion; /* of the share, where several summaries have it between them */
    double started_at, checked_at, credit;
    unsigned turns;
} TimeShare;

typedef enum {
    PRIORITY_BEHIND,
    PRIORITY_PROMISING, /* they have totalled more nodes than they have made steps */
    PRIORITY_LEADING    /* the machine is behind them, or cannot finish */
} SummaryPriority;

/* Whether summaries have earned a turn. */
bool time_share_is_due(TimeShare *share, SummaryPriority priority);

/* Advances an engine, and charges its turn. */
Outcome time_share_advance(TimeShare *share, Engine *engine, Piece *pieces, size_t capacity,
                           size_t *count);

/* Whether they have had all the turns that they get for nothing. */
bool time_share_is_used_up(const TimeShare *share);

#endif

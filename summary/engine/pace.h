/* The share of the time that summaries get beside the machine. */
#ifndef LAMC_SUMMARY_ENGINE_PACE_H
#define LAMC_SUMMARY_ENGINE_PACE_H

#include "runtime/engine.h"

/* All zeros but the portion until the first pace_is_due, from which the time is counted. */
typedef struct {
    double portion; /* of the share, where several summaries have it between them */
    double started_at, checked_at, credit;
    unsigned turns;
} Pace;

typedef enum {
    STANDING_BEHIND,
    STANDING_PROMISING, /* they have totalled more nodes than they have made steps */
    STANDING_LEADING    /* the machine is behind them, or cannot finish */
} Standing;

/* Whether summaries have earned a turn. */
bool pace_is_due(Pace *pace, Standing standing);

/* Advances an engine, and charges its turn. */
Outcome pace_advance(Pace *pace, Engine *engine, Piece *pieces, size_t capacity, size_t *count);

/* Whether they have had all the turns that they get for nothing. */
bool pace_is_spent(const Pace *pace);

#endif

/* Walks a normal form piece by piece, with summaries for the work between the pieces. */
#ifndef LAMC_SUMMARY_METHOD_UNFOLD_H
#define LAMC_SUMMARY_METHOD_UNFOLD_H

#include "frontend/piece.h"
#include "summary/method/totals.h"

typedef struct {
    Thunk *thunk;
    uint64_t level;
} UnfoldItem;

/* All zeros but the forcing is idle. */
typedef struct {
    Forcing *forcing;
    ARRAY(UnfoldItem) pending; /* those still to visit, the next last */
    ARRAY(uint64_t) levels;    /* for each hole: that of its binder */
    Tally tally;               /* so far */
} Unfolding;

/* The walk is over when it has run out of pending. */
void unfold_start(Unfolding *unfolding, Thunk *thunk);

/* Gives the next piece, or false if the forcing must first run out of tasks. */
bool unfold_step(Unfolding *unfolding, Piece *piece);

#endif

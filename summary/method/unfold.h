/* Walks a normal form piece by piece (frontend/piece.h), for the formats that print all of it.
 *
 * This is the machine's backtracking, with forcing in place of its evaluation: force a thunk, give
 * the piece for its head, and go on with its generic body or its arguments. For example,
 * \f.f (100 2 (\x.x) f) has three pieces: \f, then f with one argument, then f. The machine needs
 * over 2^100 transitions to reach the last, and here that is one thunk to force. Only the work
 * between two pieces is saved, so the walk is as long as the normal form.
 */
#ifndef LAMC_SUMMARY_METHOD_UNFOLD_H
#define LAMC_SUMMARY_METHOD_UNFOLD_H

#include "frontend/piece.h"
#include "summary/method/totals.h"

typedef struct {
    Thunk *thunk;
    uint64_t level;
} UnfoldItem;

/* An Unfolding starts as all zeros but for `forcing`. Its arrays live in the pool. */
typedef struct {
    Forcing *forcing;
    ARRAY(UnfoldItem) pending; /* the subterms still to visit, with the next one last */
    ARRAY(uint64_t) levels;    /* for each hole: the level of its binder */
    Tally tally;               /* so far */
} Unfolding;

/* The walk is over when nothing is pending. */
void unfold_start(Unfolding *unfolding, Thunk *thunk);

/* Sets *piece to the next piece. False if the caller must first run force_step until no task is
 * left. */
bool unfold_step(Unfolding *unfolding, Piece *piece);

#endif

/* The state of the engine that summary_open makes, for the files of this folder. */
#ifndef LAMC_SUMMARY_ENGINE_SUMMARY_STATE_H
#define LAMC_SUMMARY_ENGINE_SUMMARY_STATE_H

#include "summary/engine/work.h"
#include "summary/method/share.h"
#include "summary/method/unfold.h"

typedef enum {
    PHASE_LOAD,      /* join the term and its arguments in one table */
    PHASE_SCAN,      /* find the free variables of each position */
    PHASE_UNFOLD,    /* give pieces, for as long as they are wanted */
    PHASE_TOTAL,     /* find the totals of the whole term */
    PHASE_RECOGNIZE, /* find out whether the normal form is a numeral */
    PHASE_SHARE,     /* build the normal form as a graph */
    PHASE_CONCLUDE   /* write out counts that overflow, and hand over the answer */
} SummaryPhase;

enum { DIGIT_LINES = COUNT_KINDS + 1 }; /* the eight counts and their total */

typedef struct {
    SummaryWork work;
    AppliedTerm subject;
    EngineOptions options;
    ResultRequest request; /* a copy, which goes back to the caller once it is answered */
    Outcome state;
    SummaryPhase phase;

    ThunkHeap heap;
    Forcing forcing;
    Totalling totalling;
    Unfolding unfolding;
    Sharing sharing;
    Budget graph_budget; /* share_step sets its cap */

    Thunk *root;
    uint64_t pieces_left; /* how many more to give before turning to the totals */
    uint64_t checked_at;  /* the work when the counts were last added up */
    const Tally *tally;   /* of the whole run, once it is known */
    bool numeral;         /* \f.\x.f (... (f x)) */
    const char *digits[DIGIT_LINES];
    size_t digit_count;
} Summary;

#endif

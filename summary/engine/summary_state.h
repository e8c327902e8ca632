/* The state of the engine that summary_open makes, for the files of this folder. */
#ifndef LAMC_SUMMARY_ENGINE_SUMMARY_STATE_H
#define LAMC_SUMMARY_ENGINE_SUMMARY_STATE_H

#include "summary/engine/time_share.h"
#include "summary/method/share.h"
#include "summary/method/unfold.h"
#include "summary/summary.h"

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
    Engine engine;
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
    uint64_t pieces_left; /* to be by_value before the totals are taken */
    uint64_t checked_at;  /* the work when --max-steps was last tested */
    const Tally *tally;   /* of the whole run, once it is known */
    bool numeral;         /* \f.\x.f (... (f x)) */
    const char *digits[DIGIT_LINES];
    size_t digit_count;
} Summary;

/* The machine makes this many steps, or walks this many nodes, in some seconds. */
#define MACHINE_REACH (UINT64_C(1) << 32)

/* How much of the time the summary deserves, by the largest normal form that it has totalled. */
static inline SummaryPriority summary_priority(const Summary *summary) {
    Number most = summary->totalling.most_applications;
    if (most > MACHINE_REACH)
        return PRIORITY_LEADING;
    return most > workspace_work(&summary->heap.space) ? PRIORITY_PROMISING : PRIORITY_BEHIND;
}

#endif

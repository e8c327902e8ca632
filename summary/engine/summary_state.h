/* The insides of the engine that summary_open gives. */
#ifndef LAMC_SUMMARY_ENGINE_SUMMARY_STATE_H
#define LAMC_SUMMARY_ENGINE_SUMMARY_STATE_H

#include "summary/engine/time_share.h"
#include "summary/method/share.h"
#include "summary/method/unfold.h"
#include "summary/summary.h"

typedef enum {
    PHASE_LOAD,
    PHASE_SCAN,
    PHASE_UNFOLD,
    PHASE_TOTAL,
    PHASE_RECOGNIZE, /* is the normal form a numeral? */
    PHASE_SHARE,
    PHASE_CONCLUDE
} SummaryPhase;

enum { DIGIT_LINES = COUNT_KINDS + 1 }; /* the eight counts and their total */

typedef struct {
    Engine engine;
    Subject subject;
    EngineOptions options;
    Question question; /* the caller gets it only when it is answered */
    Outcome state;
    SummaryPhase phase;

    ThunkHeap heap;
    Forcing forcing;
    Totalling totalling;
    Unfolding unfolding;
    Sharing sharing;

    Thunk *root;
    uint64_t pieces_left; /* to be by_value before the totals are taken */
    uint64_t checked_at;  /* the work at which the steps were last held to their limit */
    const Tally *tally;   /* of the whole run, once it is known */
    bool numeral;         /* \f.\x.f (... (f x)) */
    const char *digits[DIGIT_LINES];
    size_t digit_count;
} Summary;

/* The machine makes so many steps, or walks so many nodes, in some seconds. */
#define MACHINE_REACH (UINT64_C(1) << 32)

/* As far as its totals tell. */
static inline SummaryPriority summary_priority(const Summary *summary) {
    Number most = summary->totalling.most_applications;
    if (most > MACHINE_REACH)
        return PRIORITY_LEADING;
    return most > workspace_work(&summary->heap.space) ? PRIORITY_PROMISING : PRIORITY_BEHIND;
}

#endif

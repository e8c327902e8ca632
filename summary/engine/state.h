/* The insides of the engine that summary_open gives. */
#ifndef LAMC_SUMMARY_ENGINE_STATE_H
#define LAMC_SUMMARY_ENGINE_STATE_H

#include "summary/engine/pace.h"
#include "summary/method/share.h"
#include "summary/method/unfold.h"
#include "summary/summary.h"

typedef enum {
    PHASE_LOAD,
    PHASE_SURVEY,
    PHASE_UNFOLD,
    PHASE_TOTAL,
    PHASE_RECOGNIZE, /* is the normal form a numeral? */
    PHASE_SHARE,
    PHASE_CONCLUDE
} Phase;

enum { DIGIT_LINES = 9 }; /* the eight counts and their total */

typedef struct {
    Engine engine;
    Subject subject;
    EngineOptions options;
    Question question; /* the caller gets it only when it is answered */
    Outcome state;
    Phase phase;

    Store store;
    Forcing forcing;
    Totalling totalling;
    Unfolding unfolding;
    Sharing sharing;

    Entry *root;
    uint64_t pieces_left; /* to be walked before the totals are taken */
    uint64_t checked_at;  /* the work at which the steps were last held to their limit */
    const Tally *tally;   /* of the whole run, once it is known */
    bool numeral;         /* \f.\x.f (... (f x)) */
    const char *digits[DIGIT_LINES];
    size_t digit_count;
} Summary;

/* The machine makes so many steps, or walks so many nodes, in some seconds. */
#define WITHIN_REACH (UINT64_C(1) << 32)

/* As far as its totals tell. */
static inline Standing summary_standing(const Summary *summary) {
    Number most = summary->totalling.most_applications;
    if (most > WITHIN_REACH)
        return STANDING_LEADING;
    return most > summary->store.supply.work ? STANDING_PROMISING : STANDING_BEHIND;
}

/* The final counts, or before the end some that the run is sure to reach. */
Counts summary_counts(const Engine *engine);

/* Is the run sure to need more steps than it may take? In a hurry, by what is finished alone. */
bool summary_is_out_of_steps(const Summary *summary, bool hurry);

/* Writes one more line of digits, if any are wanted. False if there was none left. */
bool summary_spell_count(Summary *summary);

/* Has a summary that has given its size go on to build its normal form, with nameless binders, in
 * the caller's graph. */
void summary_share_in(Summary *summary, Graph *graph);

#endif

/* Notices the two ways in which a reduction can be seen never to end. */
#ifndef LAMC_REFERENCE_TEXTBOOK_REPEATS_H
#define LAMC_REFERENCE_TEXTBOOK_REPEATS_H

#include "base/names.h"
#include "reference/terms/term.h"

/* A name that has been unfolded since the last β-step. */
typedef struct {
    uint32_t fold;
    bool is_applied;
    TermPlace place;
    TermPlace after; /* how many nodes follow its body, which unfolding within does not change */
} OpenFold;

/* A new one is all zeros, but for the first field. */
typedef struct {
    Budget *budget;
    Names hashes;          /* of the lines so far */
    ARRAY(uint64_t) lines; /* by hash: the latest line to have it */
    ARRAY(OpenFold) open;  /* whose bodies hold the latest step, the innermost last */
} Repeats;

/* Notes the term of a line. Returns an earlier line whose term has the same hash, or else this one.
 * The caller must compare the terms. */
uint64_t repeats_find_line(Repeats *repeats, const Term *term, uint64_t line);

/* Notes the step that is about to be taken at a place. Returns true if it unfolds a name inside
 * that name's own body, with no β-step since, and applied or not as it was then. The strategy will
 * then do the same for ever, as with f = \x.f. */
bool repeats_unfolding(Repeats *repeats, const Term *term, TermPlace next);

/* Frees everything, and leaves it as new. */
void repeats_clear(Repeats *repeats);

#endif

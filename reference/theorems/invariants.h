/* The invariants of reachable states, each as a test of one state that takes linear time.
 * An answer means nothing once the machine's memory is exhausted. */
#ifndef LAMC_REFERENCE_THEOREMS_INVARIANTS_H
#define LAMC_REFERENCE_THEOREMS_INVARIANTS_H

#include "reference/machine/mam.h"

/* A state laid out for the tests. Its piles are used again from one state to the next. */
typedef struct {
    Mam *mam;
    Phase phase;
    Term codes; /* all of them, in a row */
    Pile parts; /* the environment, the frame, the stack and the code, each oldest first */
    size_t frame_start, stack_start;
    Pile facts, open; /* for the tests' own use */
} Survey;

Survey survey_open(Mam *mam);
void survey_close(Survey *survey);

/* False if there is no memory. */
bool survey_take(Survey *survey, const State *state);

bool invariant_compatibility(Survey *survey);
bool invariant_normal_form(Survey *survey);
bool invariant_backtracking_free_variables(Survey *survey);
bool invariant_names(Survey *survey);
bool invariant_closure(Survey *survey);
bool invariant_subterm(Survey *survey);

#endif

/* The invariants of reachable states, each as a test of one state that takes linear time.
 * An answer means nothing once the machine's memory is exhausted. */
#ifndef LAMC_REFERENCE_THEOREMS_INVARIANTS_H
#define LAMC_REFERENCE_THEOREMS_INVARIANTS_H

#include "reference/theorems/flat_state.h"

bool invariant_compatibility(Survey *survey);
bool invariant_normal_form(Survey *survey);
bool invariant_backtracking_free_variables(Survey *survey);
bool invariant_names(Survey *survey);
bool invariant_closure(Survey *survey);
bool invariant_subterm(Survey *survey);

#endif

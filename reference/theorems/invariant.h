/* The paper's invariants of reachable states, each as a test of one state that takes linear time.
 * invariant.c has the statement above each test. An answer means nothing once the machine's budget
 * has a shortage. */
#ifndef LAMC_REFERENCE_THEOREMS_INVARIANT_H
#define LAMC_REFERENCE_THEOREMS_INVARIANT_H

#include "reference/theorems/flat_state.h"

bool invariant_compatibility(FlatState *flat);
bool invariant_normal_form(FlatState *flat);
bool invariant_backtracking_free_variables(FlatState *flat);
bool invariant_names(FlatState *flat);
bool invariant_closure(FlatState *flat);
bool invariant_subterm(FlatState *flat);

#endif

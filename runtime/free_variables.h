/* The free variables of subterms, for the entries of -O0. */
#ifndef LAMC_RUNTIME_FREE_VARIABLES_H
#define LAMC_RUNTIME_FREE_VARIABLES_H

#include "base/array.h"
#include "codegen/lower/variable_sets.h"
#include "frontend/code.h"

/* The free variables of the root and of every argument in a table, and of every position that
 * follows MAX_STEPS others without one. */
typedef struct {
    uint32_t *starts;      /* by position: where in the words its set is */
    ARRAY(uint32_t) words; /* a set is its count, then its binders */
} FreeVariables;

/* Gives false when memory runs out. Either way the result is the caller's to free. */
bool free_variables_find(const CodeTable *table, FreeVariables *found);
void free_variables_free(FreeVariables *found);

#endif

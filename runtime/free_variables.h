/* The free variables of subterms, for the table walker and the code generator alike. */
#ifndef LAMC_RUNTIME_VARIABLES_H
#define LAMC_RUNTIME_VARIABLES_H

#include "frontend/array.h"
#include "runtime/abi.h"

/* A set of variables, numbered from the outermost inwards, keeps only so many of the outermost.
 * That is enough to tell whether it is wide. And it stays exact as binders take variables out:
 * each takes the innermost, so if that one was kept, none was left out. */
enum { KEPT_VARIABLES = MAX_CAPTURES + 1 };

/* Writes the union of two sorted sets, and gives its size. */
uint32_t variables_merge(const uint32_t *left, uint32_t left_count, const uint32_t *right,
                         uint32_t right_count, uint32_t merged[KEPT_VARIABLES]);

/* The free variables of the root and of every argument in a table, and of every position that
 * follows MAX_STEPS others without one. */
typedef struct {
    uint32_t *starts;      /* by position: where in the words its set is */
    ARRAY(uint32_t) words; /* a set is its count, then its binders */
} FreeVariables;

/* Gives false when memory runs out. Either way the result is the caller's to free. */
bool free_variables_find(const CodeTable *table, FreeVariables *found);
void free_variables_free(FreeVariables *found);

/* The position after a subterm. */
Position subterm_end(const CodeTable *table, Position position);

typedef ARRAY(Position) Positions;

/* Appends the binders of all the free variables of a subterm, outermost first. Gives false when
 * memory runs out. */
bool outer_binders(const CodeTable *table, Position position, Positions *binders);

#endif

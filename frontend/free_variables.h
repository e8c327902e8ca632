/* The free variables of subterms. A variable is named by the position of its binder, so a sorted
 * set lists the variables from the outermost inwards.
 *
 * A scan goes through a table from its last position to its first, and has the set of each subterm
 * in turn. In \a.\b.a b, at positions 0 to 4, it finds {1}, {0}, {0,1}, {0} and {}.
 */
#ifndef LAMC_FRONTEND_FREE_VARIABLES_H
#define LAMC_FRONTEND_FREE_VARIABLES_H

#include "base/budget.h"
#include "base/sorted_set.h"
#include "frontend/code.h"

/* A scan starts as {table, table->size, limit, budget}. Its owner frees the stack by BUDGET_FREE.
 */
typedef struct {
    const CodeTable *table;
    Position position; /* of the subterm at hand */

    /* Only this many of the outermost variables are kept, which bounds the time for a position. A
     * set with fewer is exact: a binder removes the innermost variable, and if that one was kept,
     * none had been left out. */
    uint32_t limit;

    Budget *budget;
    ARRAY(uint32_t) stack; /* sets that await their application: the items, then their count */
} FreeVariableScan;

/* Moves to the position before. False when memory runs out. */
bool free_variables_step(FreeVariableScan *scan);

/* The set of the subterm at hand. It is valid until the next step. */
static inline SortedSet free_variables_current(const FreeVariableScan *scan) {
    uint32_t count = ARRAY_LAST(scan->stack);
    return (SortedSet){&ARRAY_LAST(scan->stack) - count, count};
}

/* The whole set of one subterm of the given size, in time O(size log size). It is written to the
 * room, which has that many items. */
SortedSet free_variables_of(const CodeTable *table, Position position, uint32_t size,
                            Position *room);

#endif

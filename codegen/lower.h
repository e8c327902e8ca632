/* Code tables to the lowered form that both emitters spell. */
#ifndef LAMC_CODEGEN_LOWER_H
#define LAMC_CODEGEN_LOWER_H

#include "frontend/read.h"

typedef struct {
    int level;
    bool counts;
} LowerOptions;

typedef struct Unit Unit;

/* In place of a part's number: all the parts as one. */
#define UNIT_WHOLE ((size_t)-1)

/* The unit refers to the terms, which must outlive it. NULL when memory runs out. */
Unit *lower(const Terms *terms, const LowerOptions *options);
void unit_free(Unit *unit);

typedef struct {
    size_t parts;         /* pieces that compile side by side and link together; at least 1 */
    int effort;           /* the optimization level, 0 to 2, that the back end has time for */
    uint64_t nodes;       /* of all the terms */
    uint64_t table_nodes; /* those past the budget, which stay as tables for the walker */
} UnitSummary;

UnitSummary unit_summary(const Unit *unit);

#endif

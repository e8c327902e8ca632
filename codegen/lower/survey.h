/* The first pass: chooses the positions that are compiled, and counts how binders are used. */
#ifndef LAMC_CODEGEN_SURVEY_H
#define LAMC_CODEGEN_SURVEY_H

#include "codegen/lower/pool.h"
#include "frontend/code.h"

/* A subterm that stays a table. Compiled code gives it its free variables as arguments. */
typedef struct Cut {
    Position position;
    const Position *binders; /* outermost first */
    uint32_t binder_count;
} Cut;

typedef struct {
    uint32_t size;      /* of the subterm */
    uint32_t uses;      /* of a binder: its occurrences, a cut counting as one */
    uint32_t self_uses; /* of a binder x: the occurrences of `x x` */
    uint32_t cut;       /* 1 more than the index of the cut that starts here, or 0 */
} Site;

/* Only the sites of compiled positions and of cuts are filled in. */
typedef struct {
    const CodeTable *table;
    Site *sites;
    ARRAY(Cut) cuts;
    uint32_t compiled; /* positions */
} Survey;

/* Compiles about as many positions as the budget says. */
Survey survey(Pool *pool, const CodeTable *table, uint32_t budget);

/* Whether the position is `x x`. */
bool is_self_application(const CodeTable *table, Position position);

#endif

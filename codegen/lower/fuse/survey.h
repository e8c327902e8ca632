/* The first pass: measures the subterms, and counts how binders are used. */
#ifndef LAMC_CODEGEN_LOWER_FUSE_SURVEY_H
#define LAMC_CODEGEN_LOWER_FUSE_SURVEY_H

#include "base/pool.h"
#include "frontend/code.h"

typedef struct {
    uint32_t size;      /* of the subterm */
    uint32_t uses;      /* of a binder: its occurrences */
    uint32_t self_uses; /* of a binder x: the occurrences of `x x` */
} Site;

typedef struct {
    const CodeTable *table;
    Site *sites; /* by position */
} Survey;

Survey survey(Pool *pool, const CodeTable *table);

/* Whether the position is `x x`. */
bool is_self_application(const CodeTable *table, Position position);

#endif

/* Occurrence analysis, the first pass: measures the subterms, and counts how binders are used. */
#ifndef LAMC_CODEGEN_LOWER_FUSE_OCCURRENCES_H
#define LAMC_CODEGEN_LOWER_FUSE_OCCURRENCES_H

#include "base/pool.h"
#include "frontend/code.h"

typedef struct {
    uint32_t size;      /* of the subterm */
    uint32_t uses;      /* of a binder: its occurrences */
    uint32_t self_uses; /* of a binder x: the occurrences of `x x` */
} NodeFacts;

typedef struct {
    const CodeTable *table;
    NodeFacts *nodes; /* by position */
} Occurrences;

Occurrences occurrences_find(Pool *pool, const CodeTable *table);

/* Whether the position is `x x`. */
bool occurrences_is_self_application(const CodeTable *table, Position position);

#endif

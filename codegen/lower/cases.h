/* Guesses where a call is a case analysis of encoded data. A wrong guess costs only a test. */
#ifndef LAMC_CODEGEN_CASES_H
#define LAMC_CODEGEN_CASES_H

#include "codegen/lower/label_state.h"

enum { MAX_CASES = 4, MAX_CASE_FIELDS = 8 };

/* For each number of branches and each branch, the numbers of fields, as bits, that the term's
 * constructors give it. */
typedef struct {
    uint16_t fields[MAX_CASES + 1][MAX_CASES];
} Shapes;

Shapes find_shapes(const Fused *fused);

typedef struct {
    uint32_t branches, selected, fields;
} Case;

/* The constructors that an unknown head with the path's arguments is likely to be. */
uint32_t guess_cases(const Shapes *shapes, const Path *path, Case cases[MAX_CASES]);

#endif

/* Guesses where a call is a case analysis of encoded data. A wrong guess costs only a test. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_CASES_H
#define LAMC_CODEGEN_LOWER_LABELS_CASES_H

#include "codegen/lower/labels/path.h"

enum { MAX_CASE_FIELDS = 8 };

void note_shapes(KnownShapes *shapes, const Fused *fused);

typedef struct {
    uint32_t branches, selected, fields;
} Case;

static inline Case case_of(Word shape) {
    return (Case){(uint32_t)(shape >> 16), (uint8_t)(shape >> 8), (uint8_t)shape};
}

/* The constructors that an unknown head with the path's arguments is likely to be. */
uint32_t guess_cases(const KnownShapes *shapes, const Path *path, Case cases[MAX_CASES]);

#endif

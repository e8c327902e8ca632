/* Guesses where a call is a case analysis of encoded data. A wrong guess costs only a test.
 *
 * Suppose the term has the constructors \z s.z and \z s.s n. Then in `x a (\p.b)`, x is likely to
 * be one of them. The label tests for their shapes, and goes on with a, or with b and p. The branch
 * that is not selected is never allocated. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_CASES_H
#define LAMC_CODEGEN_LOWER_LABELS_CASES_H

#include "codegen/lower/labels/path.h"

enum { MAX_CASE_FIELDS = 8 };

/* Adds the term's constructors to the known ones. */
void cases_note_shapes(KnownShapes *shapes, const Fused *fused);

/* The three numbers of a SHAPE. */
typedef struct {
    uint32_t branches, selected, fields;
} CaseShape;

static inline CaseShape cases_decode(Word shape) {
    return (CaseShape){(uint32_t)(shape >> 16), (uint8_t)(shape >> 8), (uint8_t)shape};
}

/* Stores the constructors that an unknown head with the path's pending arguments is likely to be,
 * and gives their number. */
uint32_t cases_guess(const KnownShapes *shapes, const Path *path, CaseShape cases[MAX_CASES]);

#endif

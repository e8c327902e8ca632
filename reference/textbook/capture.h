/* Renames the binders that would be misread, and no others.
 *
 * A step keeps the name of every binder. So λy.(λx.λy.x) y becomes λy.λy.y, where the variable
 * belongs to the outer binder but reads as the inner one's. A binder can hide a folded name or a
 * constant in the same way. It then gets the least subscript that is not in the term: λy.λy₁.y.
 */
#ifndef LAMC_REFERENCE_TEXTBOOK_CAPTURE_H
#define LAMC_REFERENCE_TEXTBOOK_CAPTURE_H

#include "reference/terms/term.h"

typedef struct {
    Variable from, to;
} Rename;

typedef struct {
    uint64_t seen_in;    /* the latest pass whose term has this variable */
    TermPlace innermost; /* in that pass, its latest binder that keeps its name; or NOWHERE */
    Variable successor;  /* the variable of the same name and the next subscript, or 0 */
    Variable search;     /* in a name's first variable: the last subscript tried in that pass */
} VariableUse;

/* A new one is all zeros, but for the first field. */
typedef struct {
    Variables *variables;
    ARRAY(Rename) renames; /* of the latest pass */
    ARRAY(VariableUse) uses;
    uint64_t pass;
} CaptureCheck;

/* Gives the term names that read back as it is bound. False on a shortage. */
bool capture_avoid(CaptureCheck *check, Term *term);

void capture_close(CaptureCheck *check);

#endif

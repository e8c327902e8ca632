/* Finds the normal forms of definitions (definitions.h), by call-by-need.
 *
 * An engine would run each definition with all those that it uses, from the start. Here they share
 * one heap, so a definition is seldom evaluated twice. The work is measured in steps of this file's
 * own, so it stops at the same point whichever engine ran the program. No transition is counted.
 */
#ifndef LAMC_FRONTEND_EVALUATOR_H
#define LAMC_FRONTEND_EVALUATOR_H

#include "base/budget.h"
#include "frontend/code.h"
#include "frontend/piece.h"

typedef struct {
    uint32_t kind, first, second;
} EvaluatorCell;

typedef struct {
    uint32_t cell, tag;
} EvaluatorItem;

/* A new evaluator is all zeros, but for the first two fields. */
typedef struct {
    const CodeTable *definitions;
    Budget *budget;
    uint64_t fuel; /* the steps that are left, which the caller sets */
    Position list;
    ARRAY(EvaluatorCell) heap;
    ARRAY(EvaluatorItem) stack;   /* arguments, and thunks to update if the tag is set */
    ARRAY(EvaluatorItem) pending; /* subterms of the normal form, each tagged with its level */
} Evaluator;

/* Starts on a listed term, and forgets the one before. */
void evaluator_start(Evaluator *evaluator, Position term);

/* Finds the next piece. Returns false after the last, and when fuel or memory has run out. */
bool evaluator_next(Evaluator *evaluator, Piece *piece);

void evaluator_free(Evaluator *evaluator);

#endif

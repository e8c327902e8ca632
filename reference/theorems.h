/* Checks the paper's invariants and theorems along a run. */
#ifndef LAMC_REFERENCE_THEOREMS_H
#define LAMC_REFERENCE_THEOREMS_H

#include "frontend/code.h"
#include "reference/limits.h"

#include <stdio.h>

#define CHECK_DEFAULT_STEPS 20000

/* β-reducts can grow exponentially while states do not. They are followed until they have this
 * many nodes more than the initial term. */
#define CHECK_BETA_GROWTH 250000

typedef enum {
    PROPERTY_COMPATIBILITY,
    PROPERTY_NORMAL_FORM,
    PROPERTY_FREE_VARIABLES,
    PROPERTY_NAMES,
    PROPERTY_CLOSURE,
    PROPERTY_SUBTERM,
    PROPERTY_LO_CONTEXT,
    PROPERTY_MULTIPLICATIVE,
    PROPERTY_EXPONENTIAL,
    PROPERTY_GARBAGE,
    PROPERTY_EQUALITY,
    PROPERTY_EVALUATION_BOUND,
    PROPERTY_BACKTRACKING_BOUND,
    PROPERTY_COMMUTATIVE_BOUND,
    PROPERTY_PROGRESS,
    PROPERTY_BETA_STEPS,
    PROPERTY_INTERPRETER
} Property;

enum { PROPERTY_COUNT = PROPERTY_INTERPRETER + 1 };

/* What the checks of one or more terms have found. The caller starts it as all zeros. */
typedef struct {
    uint64_t checked[PROPERTY_COUNT];
    bool failed[PROPERTY_COUNT];
    uint64_t transitions;
    uint64_t beta_skipped; /* m transitions not compared with β, for CHECK_BETA_GROWTH */
} Findings;

/* Checks the run of one term, and adds to the findings. If a property fails, the check stops,
 * prints the transition and both its states to `out`, and returns OUTCOME_FAILED. */
Outcome theorems_check(const CodeTable *table, const ReferenceLimits *limits, Findings *findings,
                       FILE *out);

/* Prints a line for each property: whether it held, and how often it was checked. */
void theorems_report(const Findings *findings, FILE *out);

#endif

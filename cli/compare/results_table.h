/* For compare: checks the engines' results for one term against each other, and prints them. */
#ifndef LAMC_CLI_COMPARE_RESULTS_TABLE_H
#define LAMC_CLI_COMPARE_RESULTS_TABLE_H

#include "cli/compare/trial.h"

typedef struct {
    const ComparedEngine *engine;
    const TrialResult *plain, *traced;
} ResultsRow;

/* The first row that finished is the standard for the rest. The size is that of the term. Returns
 * STATUS_NO for any difference or broken bound, and STATUS_LIMIT if fewer than two finished. */
Status results_table_show(FILE *out, const ResultsRow *rows, size_t count, uint64_t size,
                          OptionalCount max_steps);

#endif

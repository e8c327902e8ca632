/* For compare: judges the outcomes of one term against each other, and shows them as a table. */
#ifndef LAMC_CLI_COMPARE_SCOREBOARD_H
#define LAMC_CLI_COMPARE_SCOREBOARD_H

#include "cli/compare/contender.h"

typedef struct {
    const Contender *contender;
    const TrialOutcome *plain, *traced;
} Score;

/* The first score that finished is the standard for the rest. Gives STATUS_NO for any difference or
 * broken bound, and STATUS_LIMIT if fewer than two finished. The size is that of the term. */
Status scoreboard_show(FILE *out, const Score *scores, size_t count, uint64_t size,
                       OptionalCount max_steps);

#endif

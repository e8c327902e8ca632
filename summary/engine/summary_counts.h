/* The machine's eight counts, from the four numbers that summaries keep. */
#ifndef LAMC_SUMMARY_ENGINE_SUMMARY_COUNTS_H
#define LAMC_SUMMARY_ENGINE_SUMMARY_COUNTS_H

#include "summary/engine/summary_state.h"

/* The final counts, or before the end some that the run is sure to reach. */
Counts summary_counts(const Engine *engine);

/* Whether the run is sure to pass its limit on steps. With `finished_only` the tasks and sums under
 * way are left out, and the test takes constant time. */
bool summary_counts_exceed_limit(const Summary *summary, bool finished_only);

/* For --exact: writes one more of the counts in decimal, which may take long. False if none is
 * left, or none is wanted. */
bool summary_counts_write_next(Summary *summary);

#endif

/* The machine's eight counts, from the four numbers that summaries keep. */
#ifndef LAMC_SUMMARY_ENGINE_SUMMARY_COUNTS_H
#define LAMC_SUMMARY_ENGINE_SUMMARY_COUNTS_H

#include "summary/engine/summary_state.h"

/* The final counts, or before the end some that the run is sure to reach. */
Counts summary_counts(const Engine *engine);

/* Is the run sure to need more steps than it may take? In a finished_only, by what is finished
 * alone. */
bool summary_counts_exceed_limit(const Summary *summary, bool finished_only);

/* Writes one more line of digits, if any are wanted. False if there was none left. */
bool summary_counts_write_next(Summary *summary);

#endif

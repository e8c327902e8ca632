/* The machine and summaries in turns, as one engine. Nothing tells in advance which of the two will
 * finish a term, so both start, and the first to finish answers. */
#ifndef LAMC_SUMMARY_RACE_H
#define LAMC_SUMMARY_RACE_H

#include "summary/summary.h"

/* The race owns `machine`, which was opened with the same options, and closes it even on failure.
 * Summaries get a small share of the time, and SUMMARY_SPARE_MEMORY. `portion` scales both, and is
 * below 1 where several races run side by side. NULL when memory runs out. */
Engine *race_open(Engine *machine, const AppliedTerm *subject, const EngineOptions *options,
                  double portion);

#endif

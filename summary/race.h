/* Race. */
#ifndef LAMC_SUMMARY_RACE_H
#define LAMC_SUMMARY_RACE_H

#include "summary/summary.h"

/* Takes over a machine that was opened with the same options, and gives summaries a small share of
 * its time and the spare memory, or a portion of both. The first to finish answers. NULL when
 * memory runs out. */
Engine *race_open(Engine *machine, const Subject *subject, const EngineOptions *options,
                  double portion);

#endif

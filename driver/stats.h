/* The counts of a run as text. */
#ifndef LAMC_DRIVER_STATS_H
#define LAMC_DRIVER_STATS_H

#include "base/figure.h"
#include "runtime/engine.h"

typedef enum { STATS_NONE, STATS_TEXT, STATS_JSON } StatsFormat;

/* Prints the line of --stats on standard error: "m=1 e=..." or a JSON object. The size is that of
 * the initial term. */
void stats_print(StatsFormat format, Counts counts, uint64_t size);

/* One count in decimal, or "overflow" if it has passed 64 bits, even if counts.digits has it. The
 * kind COUNT_KINDS stands for the total. */
Figure stats_count(Counts counts, size_t kind);

#endif

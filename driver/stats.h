/* Counts and other figures as text. */
#ifndef LAMC_DRIVER_STATS_H
#define LAMC_DRIVER_STATS_H

#include "base/figure.h"
#include "runtime/engine.h"

typedef enum { STATS_NONE, STATS_TEXT, STATS_JSON } StatsFormat;

/* The counts as "m=1 e=..." or, without braces, as the members of a JSON object. The size is that
 * of the initial term. */
void stats_write(FILE *out, StatsFormat format, Counts counts, uint64_t size);

/* The same as one line on standard error. */
void stats_print(StatsFormat format, Counts counts, uint64_t size);

/* One count, or "overflow" even if it has digits. The kind COUNT_KINDS stands for their total. */
Figure figure_of_count(Counts counts, size_t kind);

#endif

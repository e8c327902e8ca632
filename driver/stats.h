/* Counts and other figures as text. */
#ifndef LAMC_DRIVER_STATS_H
#define LAMC_DRIVER_STATS_H

#include "runtime/engine.h"

typedef enum { STATS_NONE, STATS_TEXT, STATS_JSON } StatsFormat;

/* The eight counts in the order in which they are shown: m, e, c1 to c6. */
enum { COUNT_KINDS = 8, COUNTS_THAT_OVERFLOW = 3 };
extern const char *const count_names[COUNT_KINDS];
uint64_t *counts_field(Counts *counts, size_t kind);

/* False if the number of all transitions has passed 2^64 - 1. */
bool counts_total(Counts counts, uint64_t *total);

/* The counts as "m=1 e=..." or, without braces, as the members of a JSON object. The size is that
 * of the initial term. */
void stats_write(FILE *out, StatsFormat format, Counts counts, uint64_t size);

/* The same as one line on standard error. */
void stats_print(StatsFormat format, Counts counts, uint64_t size);

typedef struct {
    char text[32];
} Figure;

/* One count, or "overflow" even if it has digits. The kind COUNT_KINDS stands for their total. */
Figure figure_of_count(Counts counts, size_t kind);

/* Rounded, as "512 MiB" and "1.25 G". */
Figure figure_of_bytes(size_t bytes);
Figure figure_of_number(double number);

#endif

/* The file in which Linux's perf looks for the names of code that a process has made itself. */
#ifndef LAMC_BASE_OS_PERF_MAP_H
#define LAMC_BASE_OS_PERF_MAP_H

#include <stdio.h>

/* Opens /tmp/perf-PID.map for appending. The caller closes it. NULL if it cannot be written. */
FILE *perf_map_open(void);

static inline void perf_map_add(FILE *map, const void *start, size_t size, const char *name) {
    fprintf(map, "%zx %zx %s\n", (size_t)start, size, name);
}

#endif

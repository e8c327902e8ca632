/* base/os/perf_map.h for the page, which has no files and makes no machine code. */
#include "base/os/perf_map.h"

FILE *perf_map_open(void) {
    return NULL;
}

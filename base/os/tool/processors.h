/* How many processors there are, and how busy they are. */
#ifndef LAMC_BASE_OS_TOOL_PROCESSORS_H
#define LAMC_BASE_OS_TOOL_PROCESSORS_H

#include <stdbool.h>
#include <stddef.h>

/* How many processors this process may run on; at least 1. */
size_t processors_count(void);

/* Whether more threads are ready to run at this moment than this process has processors to run on.
 * It is true if the system does not tell. */
bool processors_are_scarce(void);

#endif

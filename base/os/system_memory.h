/* How much memory the system will give this process. */
#ifndef LAMC_BASE_OS_SYSTEM_MEMORY_H
#define LAMC_BASE_OS_SYSTEM_MEMORY_H

#include <stddef.h>
#include <stdint.h>

/* The bytes that this process can still take before the machine, its cgroup or a resource limit
 * refuses or kills it. The root is put before /proc and /sys: "" except in tests. */
size_t system_memory_available(const char *root);

/* The same without the resource limits, which each process has for itself. So this is what all the
 * processes of a command can take between them. */
size_t system_memory_shared(const char *root);

/* The limit on the address space (ulimit -v) in bytes, or UINT64_MAX if there is none. */
uint64_t system_memory_address_limit(void);

#endif

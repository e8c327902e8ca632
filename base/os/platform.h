/* Which calls base/os/ makes. Each has a plain form, which needs little beyond POSIX. Where Linux
 * has a faster call, or one that keeps a promise that POSIX cannot, that is used on Linux. Defining
 * LAMC_POSIX selects the plain forms there too, so that they can be tested. docs/systems.md lists
 * what differs. */
#ifndef LAMC_BASE_OS_PLATFORM_H
#define LAMC_BASE_OS_PLATFORM_H

#if defined(__linux__) && !defined(LAMC_POSIX)
#define USES_LINUX 1
#else
#define USES_LINUX 0
#endif

#endif

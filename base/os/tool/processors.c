/* Linux tells which processors a process may use, and how many threads are ready to run. POSIX
 * tells only how many processors are online. */
#include "base/os/tool/processors.h"

#include "base/os/platform.h"

#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

size_t processors_count(void) {
#if USES_LINUX
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

/* The fourth field of /proc/loadavg is RUNNING/ALL, in threads. */
bool processors_are_scarce(void) {
    char text[128] = "";
    int file = USES_LINUX ? open("/proc/loadavg", O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return true;
    ssize_t size = read(file, text, sizeof text - 1);
    close(file);
    const char *field = size > 0 ? strchr(text, '/') : NULL;
    while (field && field > text && *field != ' ')
        field--;
    return !field || strtoul(field, NULL, 10) > processors_count();
}

/* The fourth field of /proc/loadavg is RUNNING/ALL, in threads. */
#include "base/os/tool/processors.h"

#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool processors_are_scarce(void) {
    char text[128] = "";
    int file = open("/proc/loadavg", O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return true;
    ssize_t size = read(file, text, sizeof text - 1);
    close(file);
    const char *slash = size > 0 ? strchr(text, '/') : NULL;
    const char *field = slash ? memrchr(text, ' ', (size_t)(slash - text)) : NULL;
    cpu_set_t allowed;
    return !field || sched_getaffinity(0, sizeof allowed, &allowed) != 0 ||
           strtol(field, NULL, 10) > CPU_COUNT(&allowed);
}

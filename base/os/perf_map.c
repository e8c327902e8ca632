/* The map's name can be guessed, so a link or another user's file under that name is left alone. */
#include "base/os/perf_map.h"

#include <fcntl.h>
#include <stdbool.h>
#include <sys/stat.h>
#include <unistd.h>

FILE *perf_map_open(void) {
    char path[40];
    snprintf(path, sizeof path, "/tmp/perf-%ld.map", (long)getpid());
    int file =
        open(path, O_WRONLY | O_APPEND | O_CREAT | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
    struct stat found;
    bool own = file >= 0 && fstat(file, &found) == 0 && S_ISREG(found.st_mode) &&
               found.st_uid == geteuid();
    FILE *map = own ? fdopen(file, "a") : NULL;
    if (!map && file >= 0)
        close(file);
    return map;
}

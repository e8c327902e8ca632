/* Queries of the file system, and locks. */
#include "base/os/tool/filesystem.h"

#include <fcntl.h>
#include <glob.h>
#include <pwd.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool filesystem_exists(const char *path) {
    return access(path, F_OK) == 0;
}

const char *filesystem_last_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *filesystem_home(const char *user) {
    if (!*user && getenv("HOME"))
        return getenv("HOME");
    const struct passwd *account = *user ? getpwnam(user) : getpwuid(getuid());
    return account ? account->pw_dir : NULL;
}

const char **filesystem_glob(const char *pattern, Arena *arena) {
    glob_t found = {0};
    size_t count = glob(pattern, GLOB_MARK, NULL, &found) == 0 ? found.gl_pathc : 0;
    const char **paths = arena_alloc(arena, count + 1, sizeof *paths);
    for (size_t i = 0; paths && i < count; i++)
        paths[i] = arena_copy(arena, found.gl_pathv[i], strlen(found.gl_pathv[i]));
    globfree(&found);
    return paths;
}

bool filesystem_pipe(int ends[2]) {
    if (pipe(ends) != 0)
        return false;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return true;
}

FILE *filesystem_lock(const char *path, bool writing) {
    int descriptor = open(path, (writing ? O_RDWR | O_CREAT : O_RDONLY) | O_CLOEXEC, 0600);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "r");
    if (file)
        flock(descriptor, writing ? LOCK_EX : LOCK_SH); /* not every file system has locks */
    else if (descriptor >= 0)
        close(descriptor);
    return file;
}

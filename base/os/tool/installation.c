/* Finds lamc's own files relative to its executable. */
#include "base/os/tool/installation.h"

#include "base/os/files.h"
#include "base/os/platform.h"
#include "base/report.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

_Static_assert(FILENAME_MAX >= PATH_MAX, "realpath needs room for PATH_MAX bytes");

/* Linux knows the running executable. With POSIX alone, the command is looked up as a shell would.
 */
static void find_executable(char path[FILENAME_MAX]) {
    const char *command = USES_LINUX ? "/proc/self/exe" : files_program_command();
    for (const char *rest = strchr(command, '/') ? NULL : getenv("PATH"); rest;) {
        int length = (int)strcspn(rest, ":");
        FileIdentity file;
        if (snprintf(path, FILENAME_MAX, "%.*s%s%s", length, rest, length ? "/" : "", command) <
                FILENAME_MAX &&
            files_identify(path, &file) && file.regular && access(path, X_OK) == 0)
            return;
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    snprintf(path, FILENAME_MAX, "%s", command);
}

/* After a failure, `tried` holds the path that is not there. */
static bool locate(const char *folder, const char *name, char tried[FILENAME_MAX], char *path) {
    find_executable(tried);
    if (!realpath(tried, path))
        return false;
    *strrchr(path, '/') = '\0';
    errno = ENAMETOOLONG;
    return snprintf(tried, FILENAME_MAX, "%s/%s/%s", path, folder, name) < FILENAME_MAX &&
           realpath(tried, path);
}

bool installation_file(const char *name, char path[FILENAME_MAX]) {
    char tried[FILENAME_MAX];
    if (locate(LAMC_LIBDIR_FROM_BIN, name, tried, path))
        return true;
    report_failure(STATUS_TROUBLE, "cannot find %s, which is installed with lamc: %s: %s", name,
                   tried, strerror(errno));
    return false;
}

const void *installation_load(const char *name, const char *symbol, const char *what) {
    char path[FILENAME_MAX];
    if (!installation_file(name, path))
        return NULL;
    void *handle = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
    const void *address = handle ? dlsym(handle, symbol) : NULL;
    if (!address)
        report_failure(STATUS_TROUBLE, "cannot load %s: %s", what, dlerror());
    return address;
}

const char *installation_libraries(void) {
    static char path[FILENAME_MAX];
    char tried[FILENAME_MAX];
    return locate(LAMC_DATADIR_FROM_BIN, "", tried, path) ? path : NULL;
}

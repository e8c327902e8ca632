/* Starts from the memory that the kernel says is available, and narrows that by each limit that
 * applies: those of the process's control groups (cgroups), and those of ulimit. */
#include "base/os/system_memory.h"

#include "base/os/pages.h"
#include "base/os/platform.h"

#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { SYSTEM_TEXT_SIZE = 8192 };

/* A file that cannot be read counts as empty, and so does each of the running system's in the plain
 * form. What is left then is the installed memory, and the limits of ulimit. */
static void read_system_text(const char *folder, const char *name, char text[SYSTEM_TEXT_SIZE]) {
    char path[PATH_MAX];
    text[0] = '\0';
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path)
        return;
    if (!USES_LINUX && (strncmp(path, "/proc/", 6) == 0 || strncmp(path, "/sys/", 5) == 0))
        return;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    ssize_t size = read(file, text, SYSTEM_TEXT_SIZE - 1);
    text[size > 0 ? size : 0] = '\0';
    close(file);
}

/* Finds the line that starts with the key, and returns the number after the key times the unit. */
static uint64_t read_system_number(const char *folder, const char *name, const char *key,
                                   uint64_t unit, uint64_t otherwise) {
    char text[SYSTEM_TEXT_SIZE];
    read_system_text(folder, name, text);
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        if (strncmp(line, key, strlen(key)) == 0) {
            char *end = NULL;
            uint64_t number = strtoull(line + strlen(key), &end, 10);
            return end == line + strlen(key) ? otherwise : number * unit;
        }
    return otherwise;
}

static uint64_t narrow_room(uint64_t room, uint64_t limit, uint64_t used) {
    uint64_t left = limit > used ? limit - used : 0;
    return left < room ? left : room;
}

/* The files in which a version of cgroups keeps a group's limits, and the keys in memory.stat of
 * what the group uses. memory.high counts as a limit, since a group past it is slowed almost to a
 * halt. The page cache is not counted as used, since the kernel can drop it; shared memory is. */
typedef struct {
    const char *limits[2], *uses[2];
} CgroupLayout;

static const CgroupLayout cgroup_version_1 = {{"memory.limit_in_bytes"},
                                              {"total_rss ", "total_shmem "}};
static const CgroupLayout cgroup_version_2 = {{"memory.max", "memory.high"}, {"anon ", "shmem "}};

static uint64_t narrow_by_cgroup(uint64_t room, const char *folder, const CgroupLayout *layout) {
    static const uint64_t no_limit = UINT64_C(1) << 62; /* version 1 writes a number above this */
    for (size_t i = 0; i < 2 && layout->limits[i]; i++) {
        uint64_t limit = read_system_number(folder, layout->limits[i], "", 1, no_limit);
        if (limit < no_limit)
            room =
                narrow_room(room, limit,
                            read_system_number(folder, "memory.stat", layout->uses[0], 1, 0) +
                                read_system_number(folder, "memory.stat", layout->uses[1], 1, 0));
    }
    return room;
}

/* The limit of every enclosing group holds too, and a container may see only the outermost group.
 * The mount is the folder of a version 1 controller, or "" for version 2. */
static uint64_t narrow_by_hierarchy(uint64_t room, const char *root, const char *mount,
                                    const char *group) {
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/sys/fs/cgroup%s%s", root, *mount ? "/" : "", mount);
    size_t mount_length = strlen(folder);
    snprintf(folder + mount_length, sizeof folder - mount_length, "%s", group[1] ? group : "");
    for (;;) {
        room = narrow_by_cgroup(room, folder, *mount ? &cgroup_version_1 : &cgroup_version_2);
        char *slash = strrchr(folder + mount_length, '/');
        if (!slash)
            return room;
        *slash = '\0';
    }
}

static bool lists_memory_controller(const char *controllers) {
    char list[256];
    snprintf(list, sizeof list, ",%s,", controllers);
    return strstr(list, ",memory,") != NULL;
}

/* Each line of /proc/self/cgroup is NUMBER:CONTROLLERS:/GROUP. Controllers that are mounted
 * together have a folder named after all of them ("cpu,memory"), or a link for each name. */
static uint64_t narrow_by_memberships(uint64_t room, const char *root) {
    char text[SYSTEM_TEXT_SIZE], *rest = NULL;
    read_system_text(root, "proc/self/cgroup", text);
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        char *controllers = strchr(line, ':');
        char *group = controllers ? strstr(++controllers, ":/") : NULL;
        if (!group)
            continue;
        *group++ = '\0';
        bool has_memory = lists_memory_controller(controllers);
        if (has_memory || !*controllers)
            room = narrow_by_hierarchy(room, root, controllers, group);
        if (has_memory && strchr(controllers, ','))
            room = narrow_by_hierarchy(room, root, "memory", group);
    }
    return room;
}

/* The limit of ulimit -v or else of ulimit -d, or UINT64_MAX if there is none. */
static uint64_t resource_limit(bool address_space) {
    struct rlimit limit;
    bool known = getrlimit(address_space ? RLIMIT_AS : RLIMIT_DATA, &limit) == 0;
    return known && limit.rlim_cur != RLIM_INFINITY ? (uint64_t)limit.rlim_cur : UINT64_MAX;
}

uint64_t system_memory_address_limit(void) {
    return resource_limit(true);
}

/* POSIX does not tell how much of a limit is in use. So the rest is found by bisection, with
 * mappings that are never touched. */
static uint64_t largest_mapping(uint64_t most) {
    enum { PRECISION = 1 << 16 };
    size_t granted = 0, refused = (size_t)most;
    for (size_t size = refused; refused - granted > PRECISION;
         size = granted + (refused - granted) / 2) {
        void *start = pages_map(NULL, size);
        if (start)
            pages_unmap(start, size);
        *(start ? &granted : &refused) = size;
    }
    return granted;
}

static uint64_t narrow_by_resource(uint64_t room, const char *root, bool address_space) {
    uint64_t limit = resource_limit(address_space);
    if (limit == UINT64_MAX)
        return room;
    if (!USES_LINUX && !*root)
        return largest_mapping(limit < room ? limit : room);
    const char *key = address_space ? "VmSize:" : "VmData:";
    return narrow_room(room, limit, read_system_number(root, "proc/self/status", key, 1024, 0));
}

size_t system_memory_shared(const char *root) {
    uint64_t installed = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t room = read_system_number(root, "proc/meminfo", "MemAvailable:", 1024, installed);
    room = narrow_by_memberships(room, root);
    return room < SIZE_MAX ? (size_t)room : SIZE_MAX;
}

size_t system_memory_available(const char *root) {
    uint64_t room = narrow_by_resource(system_memory_shared(root), root, true);
    return (size_t)narrow_by_resource(room, root, false);
}

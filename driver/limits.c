/* The limits of a run, and how much memory the system will give before it refuses or kills. */
#include "driver/limits.h"

#include "base/report.h"
#include "driver/stats.h"
#include "runtime/abi.h"

#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

const Option limit_options[] = {
    {"--max-steps", "N", OPTION_COUNT, offsetof(Limits, max_steps),
     "stop a term that needs more than N transitions"},
    {"--max-memory", "SIZE", OPTION_SIZE, offsetof(Limits, max_memory),
     "stop at this much memory, like 512M or 4G"},
    {"--timeout", "SECONDS", OPTION_SECONDS, offsetof(Limits, timeout), "stop after this long"},
    {0}};

enum { SYSTEM_TEXT_SIZE = 8192 };

/* A file that cannot be read is empty. */
static void read_system_text(const char *folder, const char *name, char text[SYSTEM_TEXT_SIZE]) {
    char path[PATH_MAX];
    text[0] = '\0';
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path)
        return;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    ssize_t size = read(file, text, SYSTEM_TEXT_SIZE - 1);
    text[size > 0 ? size : 0] = '\0';
    close(file);
}

/* The number after the key, which starts a line of the file, in the given unit. */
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

/* Where a version of cgroups keeps its figures. Past memory.high a group is slowed almost to a
 * halt. Use leaves out the page cache, which gives way, except for shared memory, which does not.
 */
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

/* The limit of every enclosing group holds too. In a container only the outermost may be there.
 * Version 2 has no name for its mount. */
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

/* Each line is NUMBER:CONTROLLERS:/GROUP. Controllers that share a mount give it all their names,
 * or a link for each. */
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

static uint64_t narrow_by_resource(uint64_t room, const char *root, bool whole_address_space) {
    struct rlimit limit;
    if (getrlimit(whole_address_space ? RLIMIT_AS : RLIMIT_DATA, &limit) != 0 ||
        limit.rlim_cur == RLIM_INFINITY)
        return room;
    const char *key = whole_address_space ? "VmSize:" : "VmData:";
    return narrow_room(room, limit.rlim_cur,
                       read_system_number(root, "proc/self/status", key, 1024, 0));
}

size_t limits_system_memory(const char *root) {
    uint64_t installed = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    uint64_t room = read_system_number(root, "proc/meminfo", "MemAvailable:", 1024, installed);
    room = narrow_by_memberships(room, root);
    room = narrow_by_resource(room, root, true);
    room = narrow_by_resource(room, root, false);
    return room < SIZE_MAX ? (size_t)room : SIZE_MAX;
}

EngineOptions limits_for_engine(const Limits *limits) {
    /* What is held back is for the printer, page tables and code, and by default for others too. */
    size_t room = limits_system_memory("");
    size_t most = room - room / 8;
    size_t wanted = limits->max_memory ? limits->max_memory : room - room / 4;
    return (EngineOptions){.limit_steps = limits->max_steps.given,
                           .max_steps = limits->max_steps.value,
                           .max_memory = wanted < most ? wanted : most};
}

Status limits_report(Outcome state, const EngineOptions *options) {
    if (state == OUTCOME_OUT_OF_STEPS)
        return report_failure(STATUS_LIMIT, "out of steps: the limit is %" PRIu64 " (--max-steps)",
                              options->max_steps);
    bool past_addresses = options->max_memory > CHAIN_LINK * sizeof(Word);
    return report_failure(STATUS_LIMIT, "out of memory: the limit is %s (--max-memory)%s",
                          figure_of_bytes(options->max_memory).text,
                          past_addresses ? ", and 16 GiB for a compiled program's heap" : "");
}

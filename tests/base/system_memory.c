/* The default cap on memory, on made-up /proc and /sys trees. */
#include "base/os/system_memory.h"
#include "base/os/tool/scratch.h"
#include "driver/limits.h"
#include "tests/support/tap.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static char root[FILENAME_MAX];

static void put(const char *name, const char *text) {
    char path[2 * FILENAME_MAX];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0)
        abort();
}

static void start_tree(const char *name, const char *groups) {
    if (!scratch_path(root, "%s", name))
        abort();
    put("proc/meminfo", "MemTotal: 9000 kB\nMemFree: 1 kB\nMemAvailable:    4000 kB\n");
    put("proc/self/cgroup", groups);
}

static void expect(size_t bytes, const char *description) {
    tap_equal_number(system_memory_available(root), bytes, "%s", description);
}

int main(void) {
    start_tree("two", "0::/outer/inner\n");
    expect(4096000, "the machine's available memory");
    put("sys/fs/cgroup/outer/inner/memory.max", "max\n");
    expect(4096000, "a group without a limit");
    put("sys/fs/cgroup/outer/inner/memory.max", "3000000\n");
    expect(3000000, "a group of version 2");
    put("sys/fs/cgroup/outer/memory.max", "3500000\n");
    put("sys/fs/cgroup/outer/memory.stat", "active_anon 7\nanon 1000000\nfile 2000000\n");
    expect(2500000, "an enclosing group, less what its processes use");
    put("sys/fs/cgroup/outer/memory.stat", "anon 1000000\nshmem_thp 1\nshmem 300000\n");
    expect(2200000, "shared memory is not given back");
    put("sys/fs/cgroup/outer/inner/memory.high", "2000000\n");
    expect(2000000, "memory.high");
    put("sys/fs/cgroup/outer/memory.max", "5\n");
    expect(0, "a group that is over its limit");

    start_tree("one", "5:cpu:/elsewhere\n4:memory:/host/container\n0::/\n");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
    expect(4096000, "version 1 without a limit");
    put("sys/fs/cgroup/memory/memory.limit_in_bytes", "2000000\n");
    put("sys/fs/cgroup/memory/memory.stat", "rss 5\ntotal_rss 500000\ntotal_rss_huge 9\n");
    expect(1500000, "version 1 in a container, which sees its own group as the root");
    put("sys/fs/cgroup/memory/memory.stat", "total_rss 500000\nshmem 3\ntotal_shmem 100000\n");
    expect(1400000, "shared memory in version 1");

    start_tree("joined", "3:name=memory:/a\n2:memory,hugetlb:/b:memory:/c\n");
    put("sys/fs/cgroup/memory/a/memory.limit_in_bytes", "1\n");
    put("sys/fs/cgroup/memory,hugetlb/b:memory:/c/memory.limit_in_bytes", "3000000\n");
    expect(3000000, "a controller that is mounted with another");
    start_tree("linked", "2:cpu,memory:/b\n");
    put("sys/fs/cgroup/memory/b/memory.limit_in_bytes", "2000000\n");
    expect(2000000, "and reached by its own name");
    scratch_clear();

    size_t usual = limits_for_engine(&(Limits){0}).max_memory;
    size_t most = limits_for_engine(&(Limits){.max_memory = SIZE_MAX}).max_memory;
    tap_ok(usual > 0 && usual < most && most < system_memory_available(""),
           "no cap reaches what the system has");
    tap_equal_number(limits_for_engine(&(Limits){.max_memory = 4096}).max_memory, 4096,
                     "a lower cap is taken as it is");
    return tap_done();
}

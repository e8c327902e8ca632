/* The answers of base/os/ in a page, which has no terminal, no files and no child processes.
 * Summaries then take turns with the machine, as they do wherever a fork fails. */
#include "base/os/channel.h"
#include "base/os/ipc.h"
#include "base/os/perf_map.h"
#include "base/os/progress.h"
#include "base/os/system_memory.h"
#include "base/os/tool/processors.h"

FILE *perf_map_open(void) {
    return NULL;
}

bool terminal_attached(int descriptor) {
    (void)descriptor;
    return false;
}

bool progress_due(void) {
    return false;
}

void progress_show(const char *format, ...) {
    (void)format;
}

void progress_hide(void) {
}

/* Every job sets a cap of its own. */
size_t system_memory_available(const char *root) {
    (void)root;
    return SIZE_MAX;
}

bool processors_are_scarce(void) {
    return true;
}

Status channel_read(uint8_t *buffer, size_t capacity, size_t *size) {
    *size = fread(buffer, 1, capacity, stdin);
    return STATUS_OK;
}

int channel_await_input(int *descriptors, size_t count, int milliseconds) {
    (void)milliseconds;
    for (size_t i = 0; i < count; i++)
        descriptors[i] = -1;
    return 0;
}

bool ipc_start_silent(IpcLink *link, const void *shared, size_t size,
                      void (*serve)(const IpcLink *link, void *context), void *context) {
    (void)link, (void)shared, (void)size, (void)serve, (void)context;
    return false;
}

const char *ipc_end(IpcLink *link) {
    (void)link;
    return NULL;
}

bool ipc_send_bytes(const IpcLink *link, const void *bytes, size_t size) {
    (void)link, (void)bytes, (void)size;
    return false;
}

bool ipc_receive(const IpcLink *link, void *bytes, size_t size) {
    (void)link, (void)bytes, (void)size;
    return false;
}

/* Writes the JIT's log and the map for perf. */
#include "jit/log.h"

#include "base/os/perf_map.h"
#include "frontend/table.h"

#include <inttypes.h>

bool log_is_on(void) {
    const char *setting = getenv("LAMC_JIT_LOG");
    return setting && strcmp(setting, "1") == 0;
}

void log_event(const char *text) {
    if (log_is_on())
        fprintf(stderr, "jit: %s\n", text);
}

static int by_offset(const void *left, const void *right) {
    Word first = ((const Descriptor *)left)->offset, second = ((const Descriptor *)right)->offset;
    return (first > second) - (first < second);
}

/* A label ends where the next one starts. Constructors that share a label give it one name. */
static void log_labels(const char *kind, const CodeTable *table, const Image *image,
                       Descriptor *labels) {
    size_t count = (size_t)image->descriptor_count;
    qsort(memcpy(labels, image->descriptors, count * sizeof *labels), count, sizeof *labels,
          by_offset);
    FILE *map = perf_map_open();
    if (map)
        perf_map_add(map, image->code, (size_t)labels[0].offset, "trampoline");
    for (size_t i = 0; i < count; i++) {
        Word start = labels[i].offset,
             end = i + 1 < count ? labels[i + 1].offset : image->code_size;
        if (start == end)
            continue;
        char excerpt[48], name[96];
        table_excerpt(table, (Position)labels[i].position, excerpt, sizeof excerpt);
        snprintf(name, sizeof name, "%s at%" PRIu64 " %s", kind, labels[i].position, excerpt);
        fprintf(stderr, "jit:   %s\n", name);
        if (map)
            perf_map_add(map, image->code + start, (size_t)(end - start), name);
    }
    if (map)
        fclose(map);
}

void log_image(const char *kind, Origin origin, const Image *image) {
    if (!log_is_on())
        return;
    fprintf(stderr,
            "jit: %s at %" PRIu32 ": %" PRIu32 " nodes, %" PRIu64 " labels, %" PRIu64 " bytes\n",
            kind, origin.position, origin.size, image->descriptor_count, image->code_size);
    Descriptor *labels = image->code && image->descriptor_count
                             ? calloc((size_t)image->descriptor_count, sizeof *labels)
                             : NULL;
    if (labels)
        log_labels(kind, origin.table, image, labels);
    free(labels);
}

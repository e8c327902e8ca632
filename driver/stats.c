/* The counts of a run as text. */
#include "driver/stats.h"

#include <inttypes.h>

static bool count_is_exact(Counts counts, size_t kind) {
    return kind < COUNTS_THAT_OVERFLOW ? !counts.overflow : !(counts.too_large >> kind & 1);
}

Figure stats_count(Counts counts, size_t kind) {
    Figure figure = {"overflow"};
    uint64_t value = kind < COUNT_KINDS ? *counts_field(&counts, kind) : 0;
    if (kind < COUNT_KINDS ? count_is_exact(counts, kind) : counts_total(counts, &value))
        snprintf(figure.text, sizeof figure.text, "%" PRIu64, value);
    return figure;
}

void stats_print(StatsFormat format, Counts counts, uint64_t size) {
    if (format == STATS_NONE)
        return;
    bool json = format == STATS_JSON;
    fputs(json ? "{" : "", stderr);
    for (size_t kind = 0; kind < (json ? COUNT_KINDS : COUNT_KINDS + 1); kind++) {
        Figure figure = stats_count(counts, kind);
        const char *name = kind < COUNT_KINDS ? count_names[kind] : "total";
        const char *text = counts.digits ? counts.digits[kind] : figure.text;
        if (json)
            fprintf(stderr, "\"%s\":%s,", name,
                    counts.digits || count_is_exact(counts, kind) ? text : "null");
        else
            fprintf(stderr, "%s=%s ", name, text);
    }
    fprintf(stderr, json ? "\"size\":%" PRIu64 "}\n" : "size=%" PRIu64 "\n", size);
}

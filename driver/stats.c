/* Counts and other figures as text. */
#include "driver/stats.h"

#include <inttypes.h>

const char *const count_names[COUNT_KINDS] = {"m", "e", "c1", "c2", "c3", "c4", "c5", "c6"};

uint64_t *counts_field(Counts *counts, size_t kind) {
    uint64_t *const fields[COUNT_KINDS] = {&counts->m,  &counts->e,  &counts->c1, &counts->c2,
                                           &counts->c3, &counts->c4, &counts->c5, &counts->c6};
    return fields[kind];
}

bool counts_total(Counts counts, uint64_t *total) {
    bool overflow = counts.overflow;
    *total = 0;
    for (size_t kind = 0; kind < COUNT_KINDS; kind++)
        overflow |= __builtin_add_overflow(*total, *counts_field(&counts, kind), total);
    return !overflow;
}

static bool count_is_exact(Counts counts, size_t kind) {
    return kind < COUNTS_THAT_OVERFLOW ? !counts.overflow : !(counts.too_large >> kind & 1);
}

Figure figure_of_count(Counts counts, size_t kind) {
    Figure figure = {"overflow"};
    uint64_t value = kind < COUNT_KINDS ? *counts_field(&counts, kind) : 0;
    if (kind < COUNT_KINDS ? count_is_exact(counts, kind) : counts_total(counts, &value))
        snprintf(figure.text, sizeof figure.text, "%" PRIu64, value);
    return figure;
}

void stats_write(FILE *out, StatsFormat format, Counts counts, uint64_t size) {
    bool json = format == STATS_JSON;
    for (size_t kind = 0; kind < (json ? COUNT_KINDS : COUNT_KINDS + 1); kind++) {
        Figure figure = figure_of_count(counts, kind);
        const char *name = kind < COUNT_KINDS ? count_names[kind] : "total";
        const char *text = counts.digits ? counts.digits[kind] : figure.text;
        if (json)
            fprintf(out, "\"%s\":%s,", name,
                    counts.digits || count_is_exact(counts, kind) ? text : "null");
        else
            fprintf(out, "%s=%s ", name, text);
    }
    fprintf(out, json ? "\"size\":%" PRIu64 : "size=%" PRIu64, size);
}

void stats_print(StatsFormat format, Counts counts, uint64_t size) {
    if (format == STATS_NONE)
        return;
    fputs(format == STATS_JSON ? "{" : "", stderr);
    stats_write(stderr, format, counts, size);
    fputs(format == STATS_JSON ? "}\n" : "\n", stderr);
}

static Figure scaled_figure(double number, double step, const char *const *units) {
    for (; number >= step && units[1]; units++)
        number /= step;
    Figure figure;
    snprintf(figure.text, sizeof figure.text, number < 999.5 ? "%.3g%s" : "%.0f%s", number, *units);
    return figure;
}

Figure figure_of_bytes(size_t bytes) {
    static const char *const units[] = {" bytes", " KiB", " MiB", " GiB", " TiB", NULL};
    return scaled_figure((double)bytes, 1024, units);
}

Figure figure_of_number(double number) {
    static const char *const units[] = {"", " k", " M", " G", " T", " P", " E", NULL};
    return scaled_figure(number, 1000, units);
}

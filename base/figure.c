/* Rounds numbers for messages. */
#include "base/figure.h"

#include <stdio.h>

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

/* A number as short text for people, in a value that needs no freeing. */
#ifndef LAMC_BASE_FIGURE_H
#define LAMC_BASE_FIGURE_H

#include <stddef.h>

typedef struct {
    char text[32];
} Figure;

/* Rounded, as "512 MiB" and "1.25 G". */
Figure figure_of_bytes(size_t bytes);
Figure figure_of_number(double number);

#endif

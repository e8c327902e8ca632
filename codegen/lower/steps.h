/* Lowers a table for -O0. */
#ifndef LAMC_CODEGEN_LOWER_STEPS_H
#define LAMC_CODEGEN_LOWER_STEPS_H

#include "codegen/lower/unit.h"

/* Adds the table's steps to the unit, and gives an image as lower_fragment does. */
Image steps_lower(Unit *unit, const CodeTable *table);

#endif

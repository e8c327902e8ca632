/* Lowers a table for -O0. */
#ifndef LAMC_CODEGEN_LOWER_STEPS_H
#define LAMC_CODEGEN_LOWER_STEPS_H

#include "codegen/lower/unit.h"

/* Gives the first step. */
Operand lower_steps(Unit *unit, const CodeTable *table);

#endif

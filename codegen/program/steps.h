/* Lowers a table for -O0. */
#ifndef LAMC_CODEGEN_STEPS_H
#define LAMC_CODEGEN_STEPS_H

#include "lower/unit.h"

/* Gives the first step. */
Operand lower_steps(Unit *unit, const CodeTable *table);

#endif

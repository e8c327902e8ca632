/* A cell of reference/machine/notation.h as a formula for pdflatex. */
#ifndef LAMC_REFERENCE_TRACE_LATEX_MATH_H
#define LAMC_REFERENCE_TRACE_LATEX_MATH_H

#include <stdio.h>

/* The only mark that the cell may have is that of a redex, which becomes \redex{...}. */
void latex_math_print(const char *cell, FILE *out);

/* The same, but a line may also end within a long row of closing parentheses. */
void latex_math_print_deep(const char *cell, FILE *out);

#endif

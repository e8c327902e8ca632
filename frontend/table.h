/* Code tables shown to people. Nothing here allocates. */
#ifndef LAMC_FRONTEND_TABLE_H
#define LAMC_FRONTEND_TABLE_H

#include "frontend/code.h"

#include <stdio.h>

/* One line for each position. The caller checks the stream for a failed write. */
void table_write(const CodeTable *table, FILE *out);

/* The subterm at a position with its source names, as a string, in time O(capacity). The capacity
 * is at least 4, and "..." stands for what does not fit. The text is valid UTF-8 made of names,
 * spaces and \ . ( ) alone, and never ends in a backslash, so it is safe in any C comment. */
void table_excerpt(const CodeTable *table, Position position, char *text, size_t capacity);

#endif

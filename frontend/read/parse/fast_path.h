/* A fast path through the text that programs write: parentheses, and lambdas and bound variables
 * of one character. */
#ifndef LAMC_FRONTEND_READ_PARSE_FAST_PATH_H
#define LAMC_FRONTEND_READ_PARSE_FAST_PATH_H

#include "frontend/read/parse/parser.h"

/* Parses as far as the text is of that kind, which may be not at all. The current token must be one
 * that continues the term. */
void fast_path_parse(Parser *parser);

#endif

/* The variables of de Bruijn's notation.
 *
 * People leave out the spaces between indices, and write λλ2(21) for λλ2 (2 1). So a run of digits
 * that has no binder as a whole is one index a digit, if each of those has a binder. Under eleven
 * lambdas, 11 is still one index. A run that starts with 0 is cut even if it has a binder, since
 * nobody writes one index that way: λ000 is λ0 0 0. */
#ifndef LAMC_FRONTEND_READ_PARSE_INDICES_H
#define LAMC_FRONTEND_READ_PARSE_INDICES_H

#include "frontend/read/parse/parser.h"

/* Applies the term so far to the indices or the name that the token holds, and moves past it. The
 * caller counts the first application. */
void indices_parse(Parser *parser);

#endif

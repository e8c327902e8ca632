/* The heading of a definition is all that comes before its value: `f x y =`. The parameters are
 * the binders of an abstraction, so `f x y = t` has the same tree as `f = \x y.t`.
 *
 * The words `def` and `rec` are not reserved. Each is a keyword only where another name follows it
 * in a heading: `def f = t` defines f, and `def = t` defines def. */
#ifndef LAMC_FRONTEND_READ_PARSE_HEADING_H
#define LAMC_FRONTEND_READ_PARSE_HEADING_H

#include "frontend/read/parse/parser.h"

/* Whether a heading starts at the token, which is the first of an item. */
bool heading_is_next(Parser *parser);

/* Moves past the keyword and returns true, if the token is that keyword. */
bool heading_accept(Parser *parser, const char *keyword);

/* Returns the name to define, and moves past it. */
uint32_t heading_name(Parser *parser);

/* Binds the parameters, if there are any, and moves past the `=`. */
void heading_parameters(Parser *parser);

#endif

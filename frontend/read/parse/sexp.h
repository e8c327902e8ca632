/* --from sexp: Scheme's lambda, define, let and let*, with functions curried. */
#ifndef LAMC_FRONTEND_READ_PARSE_SEXP_H
#define LAMC_FRONTEND_READ_PARSE_SEXP_H

#include "frontend/read/parse/parser.h"

/* As parse_item. */
ItemKind sexp_item(Parser *parser);

#endif

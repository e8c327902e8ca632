/* Parses a term, in every syntax but Scheme. */
#ifndef LAMC_FRONTEND_READ_PARSE_PARSE_TERM_H
#define LAMC_FRONTEND_READ_PARSE_PARSE_TERM_H

#include "frontend/read/parse/parser.h"

/* Parses as far as the term goes. Its root is then parser->term. */
void parse_term(Parser *parser);

#endif

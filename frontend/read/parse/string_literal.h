/* Strings, with C's escapes. A string stands for the list of its bytes, as --io encodes it. */
#ifndef LAMC_FRONTEND_READ_PARSE_STRING_LITERAL_H
#define LAMC_FRONTEND_READ_PARSE_STRING_LITERAL_H

#include "frontend/read/parse/parser.h"

/* Applies the term so far to the string that is the current token, and moves past it. The caller
 * counts the application. */
void string_literal_parse(Parser *parser);

#endif

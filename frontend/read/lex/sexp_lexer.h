/* The tokens of Scheme. Any kind of bracket is a TOKEN_OPEN or a TOKEN_CLOSE. */
#ifndef LAMC_FRONTEND_READ_LEX_SEXP_LEXER_H
#define LAMC_FRONTEND_READ_LEX_SEXP_LEXER_H

#include "frontend/read/lex/lexer.h"

/* Returns the first token at or after an offset. */
Token sexp_lexer_token(Lexer *lexer, size_t offset);

#endif

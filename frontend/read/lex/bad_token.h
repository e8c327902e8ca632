/* The error for text that is no token, with a hint at what was probably meant. */
#ifndef LAMC_FRONTEND_READ_LEX_BAD_TOKEN_H
#define LAMC_FRONTEND_READ_LEX_BAD_TOKEN_H

#include "frontend/diagnostic.h"
#include "frontend/read/lex/lexer.h"

/* Reports a bad token, or a caret that is no lambda. Returns STATUS_TROUBLE. */
Status bad_token_report(const Source *source, Token token);

#endif

/* The tokens of a decoded source. The lexer has no state but an offset, so looking ahead is free;
 * what it cannot read is a token too, and is reported only when asked. */
#ifndef LAMC_FRONTEND_LEXER_H
#define LAMC_FRONTEND_LEXER_H

#include "frontend/source.h"

#include <stdint.h>

typedef enum {
    TOKEN_NAME,
    TOKEN_LAMBDA,
    TOKEN_OPEN,
    TOKEN_LET,
    TOKEN_CLOSE,
    TOKEN_DOT, /* or an arrow */
    TOKEN_EQUALS,
    TOKEN_SEMICOLON,
    TOKEN_IN,
    TOKEN_STRING,
    TOKEN_END,
    TOKEN_STRAY,
    TOKEN_UNCLOSED_COMMENT,
    TOKEN_UNCLOSED_STRING
} TokenKind;

typedef struct {
    TokenKind kind;
    uint32_t start, end;
    bool margin; /* it is in column 1 of a later line than the token before */
    bool ascii;  /* of a name: it needs no normalization */
} Token;

Token lexer_token(const Source *source, size_t offset);

/* Narrows a string token to what is between its quotes. */
Token lexer_string_contents(const Source *source, Token string);

static inline bool token_begins_term(Token token) {
    return token.kind <= TOKEN_LET;
}

static inline bool token_is_bad(Token token) {
    return token.kind > TOKEN_END;
}

/* Says what is wrong with a bad token. */
Status lexer_report(const Source *source, Token token);

#endif

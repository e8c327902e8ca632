/* The lex stage: the tokens of a decoded text.
 *
 * The lexer has no position of its own. A token is found from an offset alone, so the parser can
 * look ahead as far as it likes. Text that is no token becomes a "bad" token, which is reported
 * only if the parser reaches it (bad_token.h).
 */
#ifndef LAMC_FRONTEND_READ_LEX_LEXER_H
#define LAMC_FRONTEND_READ_LEX_LEXER_H

#include "base/unicode.h"
#include "frontend/source.h"

/* The order matters: the kinds up to TOKEN_LET can begin a term, and those after TOKEN_END are
 * bad. */
typedef enum {
    TOKEN_NAME,
    TOKEN_LAMBDA,
    TOKEN_OPEN,
    TOKEN_BRACKET,
    TOKEN_CARET,
    TOKEN_STRING,
    TOKEN_LET,
    TOKEN_CLOSE,
    TOKEN_CLOSE_BRACKET,
    TOKEN_DOT,     /* or -> */
    TOKEN_MAPS_TO, /* => */
    TOKEN_COMMA,
    TOKEN_EQUALS,
    TOKEN_SEMICOLON,
    TOKEN_IN,
    TOKEN_END,
    TOKEN_COLON,         /* bad, except after the word lambda and its binders */
    TOKEN_DOUBLE_EQUALS, /* bad, except between the sides of an assertion */
    TOKEN_STRAY,
    TOKEN_UNCLOSED_COMMENT,
    TOKEN_UNCLOSED_STRING
} TokenKind;

typedef struct {
    uint32_t start, end;
    TokenKind kind;
    bool unindented; /* the token is in column 1, on a later line than the token before */
    bool ascii;      /* of a name: its text needs no normalization */
} Token;

typedef struct {
    const char *text;
    size_t size;
    bool latex; /* \lambda is a lambda, and $, \left, \right and "\ " are layout */
    bool ended; /* the lexer has looked at the end, so more text could change the tokens */
} Lexer;

/* Returns the first token at or after an offset. */
Token lexer_scan(Lexer *lexer, size_t offset);

static inline bool lexer_is_ascii_letter(uint32_t c) {
    return (c | 0x20) - 'a' < 26 || c - '0' < 10 || c == '_' || c == '\'';
}

/* As lexer_scan, with a fast path for the tokens that huge terms are made of. */
static inline Token lexer_token(Lexer *lexer, size_t offset) {
    if (offset + 3 > lexer->size)
        return lexer_scan(lexer, offset);
    bool unindented = lexer->text[offset] == '\n';
    uint32_t at = (uint32_t)offset + (unindented || lexer->text[offset] == ' ');
    char c = lexer->text[at], next = lexer->text[at + 1];
    Token token = {at, at + 1, TOKEN_NAME, unindented, true};
    if (c == '(')
        token.kind = TOKEN_OPEN;
    else if (c == ')')
        token.kind = TOKEN_CLOSE;
    else if (c == '.')
        token.kind = TOKEN_DOT;
    else if (c == '\\' && !lexer->latex && next != ',' && next != ';' && next != '!')
        token.kind = TOKEN_LAMBDA;
    else if ((next != ' ' && next != ')' && next != '.' && next != '\n') ||
             !lexer_is_ascii_letter((unsigned char)c))
        return lexer_scan(lexer, offset);
    return token;
}

/* Reads a string token again as the path of an import, in which a backslash is no escape.
 * Corrects the token's kind and end, and returns the range between the quotes. */
Token lexer_path(Lexer *lexer, Token *string);

/* Moves past the string whose opening quote is at *at. With `lines`, it may span several lines. */
TokenKind lexer_string(Lexer *lexer, size_t *at, bool lines);

/* Returns unicode_plain of the character at *at, which must be before the end, and moves past
 * it. */
uint32_t lexer_character(const Lexer *lexer, size_t *at);

size_t lexer_line_end(const Lexer *lexer, size_t at);

/* Moves past the block comment that opens at *at. Returns false if it is never closed. */
bool lexer_skip_block(Lexer *lexer, size_t *at, const char *open, const char *close, bool nests);

static inline bool lexer_at(const Lexer *lexer, size_t at, const char *text) {
    size_t size = strlen(text);
    return size <= lexer->size - at && memcmp(lexer->text + at, text, size) == 0;
}

/* Returns the first token that is no name, starting with the given one. */
static inline Token lexer_skip_names(Lexer *lexer, Token token) {
    while (token.kind == TOKEN_NAME)
        token = lexer_token(lexer, token.end);
    return token;
}

static inline bool token_is(const Lexer *lexer, Token token, const char *word) {
    return token.end - token.start == strlen(word) && lexer_at(lexer, token.start, word);
}

static inline bool token_begins_term(Token token) {
    return token.kind <= TOKEN_LET;
}

static inline bool token_is_bad(Token token) {
    return token.kind > TOKEN_END;
}

#endif

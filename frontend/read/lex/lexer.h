/* The tokens of a decoded source. A token is found from an offset alone, so looking ahead is free;
 * what cannot be read is a token too, and is reported only when asked. */
#ifndef LAMC_FRONTEND_READ_LEX_LEXER_H
#define LAMC_FRONTEND_READ_LEX_LEXER_H

#include "base/unicode.h"
#include "frontend/source.h"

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
    TOKEN_DOT, /* or a thin arrow */
    TOKEN_MAPS_TO,
    TOKEN_COMMA,
    TOKEN_EQUALS,
    TOKEN_SEMICOLON,
    TOKEN_IN,
    TOKEN_END,
    TOKEN_COLON, /* bad, except after the word lambda and its binders */
    TOKEN_STRAY,
    TOKEN_UNCLOSED_COMMENT,
    TOKEN_UNCLOSED_STRING
} TokenKind;

typedef struct {
    uint32_t start, end;
    TokenKind kind;
    bool unindented; /* it is in column 1 of a later line than the token before */
    bool ascii;      /* of a name: it needs no normalization */
} Token;

typedef struct {
    const char *text;
    size_t size;
    bool latex;    /* \lambda is a lambda, and $, \left, \right and "\ " are layout */
    bool brackets; /* [ and ] are tokens */
    bool ended;    /* it has looked at the end, so more text could change what was read */
} Lexer;

Token lexer_scan(Lexer *lexer, size_t offset);

static inline bool lexer_is_ascii_letter(uint32_t c) {
    return (c | 0x20) - 'a' < 26 || c - '0' < 10 || c == '_' || c == '\'';
}

/* As lexer_scan, with a short way for the tokens that huge terms are made of. */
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

/* The quoted path of an import, which has no escapes, narrowed to what is between its quotes. The
 * token is the string or unclosed string that starts there, and its end is put right. */
Token lexer_path(Lexer *lexer, Token *string);

/* Moves past a string whose opening quote is at *at. */
TokenKind lexer_string(Lexer *lexer, size_t *at, bool lines);

/* The plain character at *at, which is before the end, and moves past it. */
uint32_t lexer_character(const Lexer *lexer, size_t *at);
size_t lexer_line_end(const Lexer *lexer, size_t at);

/* Moves past the comment that opens at *at. Gives false if it is never closed. */
bool lexer_skip_block(Lexer *lexer, size_t *at, const char *open, const char *close, bool nests);

static inline bool lexer_at(const Lexer *lexer, size_t at, const char *text) {
    size_t size = strlen(text);
    return size <= lexer->size - at && memcmp(lexer->text + at, text, size) == 0;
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

/* Says what is wrong with a bad token, or with a caret that is no lambda. */
Status bad_token_report(const Source *source, Token token);

/* What the tokens of an input say about LaTeX. */
typedef struct {
    bool marked;   /* it has \lambda, \right) or a line that starts with $ */
    bool variable; /* it has a variable called lambda */
} LatexSigns;

/* Whether the text from an offset on could have any sign. */
bool latex_may_show(const Source *source, size_t from);

/* Adds the signs from a token's start on. Gives where to go on, once more text has come. */
size_t latex_scan(const Source *source, size_t from, bool nameless, LatexSigns *signs);

static inline bool latex_is_meant(LatexSigns signs) {
    return signs.marked && !signs.variable;
}

#endif

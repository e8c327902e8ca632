/* Spaces, comments, names and punctuation. */
#include "frontend/read/syntax/lexer.h"

#include "frontend/report.h"
#include "frontend/unicode.h"

enum { LEXER_END_OF_FILE = 0x1A, LEXER_ARROW = 0x2192, LEXER_COLON_EQUALS = 0x2254 };

static uint32_t lexer_character(const Source *source, size_t *at) {
    uint32_t byte = (unsigned char)source->text[*at];
    if (byte >= 0x80)
        return unicode_plain(unicode_next(source->text, source->size, at));
    ++*at;
    return byte;
}

static bool lexer_sees(const Source *source, size_t at, const char pair[2]) {
    return at + 1 < source->size && source->text[at] == pair[0] && source->text[at + 1] == pair[1];
}

static size_t lexer_line_end(const Source *source, size_t at) {
    for (size_t next = at; at < source->size; at = next)
        if (unicode_class(lexer_character(source, &next)) == CHARACTER_NEWLINE)
            break;
    return at;
}

/* Moves past the comment at *at, if there is one. Gives false if it is never closed. */
static bool lexer_skip_comment(const Source *source, size_t *at) {
    /* Those of Haskell and Lean nest, and that of C does not. */
    static const struct {
        const char *open, *close;
        size_t nests;
    } blocks[] = {{"{-", "-}", 1}, {"/-", "-/", 1}, {"/*", "*/", 0}};
    if (source->text[*at] == '#' || lexer_sees(source, *at, "--")) {
        *at = lexer_line_end(source, *at);
        return true;
    }
    for (size_t i = 0; i < sizeof blocks / sizeof blocks[0]; i++) {
        if (!lexer_sees(source, *at, blocks[i].open))
            continue;
        size_t end = *at + 2;
        for (size_t depth = 1; depth > 0;) {
            if (end == source->size)
                return false;
            bool closes = lexer_sees(source, end, blocks[i].close);
            bool opens = blocks[i].nests && lexer_sees(source, end, blocks[i].open);
            depth = depth + opens - closes;
            end += opens || closes ? 2 : 1;
        }
        *at = end;
        break;
    }
    return true;
}

static bool lexer_is_ascii_letter(uint32_t c) {
    return (c | 0x20) - 'a' < 26 || c - '0' < 10 || c == '_' || c == '\'';
}

static Token lexer_name(const Source *source, Token token) {
    uint64_t spelling = 0; /* the last few characters, which is enough to tell a keyword */
    size_t at = token.start;
    token.ascii = true;
    for (size_t next = at; at < source->size; at = next) {
        uint32_t character = lexer_character(source, &next);
        if (!lexer_is_ascii_letter(character)) {
            CharacterClass class = character < 0x80 ? CHARACTER_OTHER : unicode_class(character);
            if (class != CHARACTER_LETTER && class != CHARACTER_MARK &&
                class != CHARACTER_INVISIBLE)
                break;
            character = class == CHARACTER_INVISIBLE ? 0 : 0xFF;
        }
        token.ascii &= next - at == 1;
        spelling = character == 0 ? spelling : spelling << 8 | character;
    }
    token.end = (uint32_t)at;
    token.kind = spelling == ('l' << 16 | 'e' << 8 | 't') ? TOKEN_LET
                 : spelling == ('i' << 8 | 'n')           ? TOKEN_IN
                                                          : TOKEN_NAME;
    return token;
}

static TokenKind lexer_string(const Source *source, size_t *at) {
    while (*at < source->size) {
        uint32_t character = lexer_character(source, at);
        if (character == '"')
            return TOKEN_STRING;
        if (character == 0 || unicode_class(character) == CHARACTER_NEWLINE)
            break;
    }
    return TOKEN_UNCLOSED_STRING;
}

static TokenKind lexer_pair(const Source *source, size_t *at, uint32_t second, TokenKind kind) {
    size_t next = *at;
    if (next == source->size || lexer_character(source, &next) != second)
        return TOKEN_STRAY;
    *at = next;
    return kind;
}

/* The token that begins with a character, which ends at *at. */
static TokenKind lexer_punctuation(const Source *source, uint32_t character, size_t *at) {
    switch (character) {
    case '\\':
    case UNICODE_LAMBDA:
        return TOKEN_LAMBDA;
    case '(':
        return TOKEN_OPEN;
    case ')':
        return TOKEN_CLOSE;
    case '.':
    case LEXER_ARROW:
        return TOKEN_DOT;
    case '=':
    case LEXER_COLON_EQUALS:
        return TOKEN_EQUALS;
    case ';':
        return TOKEN_SEMICOLON;
    case '-':
        return lexer_pair(source, at, '>', TOKEN_DOT);
    case ':':
        return lexer_pair(source, at, '=', TOKEN_EQUALS);
    case '"':
        return lexer_string(source, at);
    case LEXER_END_OF_FILE: /* as DOS programs write it */
        return *at == source->size ? TOKEN_END : TOKEN_STRAY;
    default:
        return TOKEN_STRAY;
    }
}

Token lexer_token(const Source *source, size_t offset) {
    bool margin = false;
    while (offset < source->size) {
        size_t next = offset;
        uint32_t character = lexer_character(source, &next);
        Token token = {TOKEN_STRAY, (uint32_t)offset, (uint32_t)next, margin, false};
        if (character == ' ') {
            margin = false;
            offset = next;
            continue;
        }
        if (lexer_is_ascii_letter(character))
            return lexer_name(source, token);
        token.kind = lexer_punctuation(source, character, &next);
        token.end = (uint32_t)next;
        if (token.kind != TOKEN_STRAY)
            return token;
        CharacterClass class = unicode_class(character);
        if (class == CHARACTER_LETTER)
            return lexer_name(source, token);
        if (class == CHARACTER_NEWLINE || class == CHARACTER_SPACE ||
            class == CHARACTER_INVISIBLE) {
            /* A page break, like an invisible character, does not indent what follows it. */
            if (class != CHARACTER_INVISIBLE && character != '\f')
                margin = class == CHARACTER_NEWLINE;
            offset = next;
            continue;
        }
        if (!lexer_skip_comment(source, &offset))
            token.kind = TOKEN_UNCLOSED_COMMENT;
        if (offset == token.start)
            return token;
        margin = false;
    }
    return (Token){TOKEN_END, (uint32_t)offset, (uint32_t)offset, margin, false};
}

Token lexer_string_contents(const Source *source, Token string) {
    size_t start = string.start;
    lexer_character(source, &start);
    string.start = (uint32_t)start;
    do
        string.end--;
    while (((unsigned char)source->text[string.end] & 0xC0) == 0x80);
    return string;
}

/* What a stray character is likely to be a sign of. */
static const char *lexer_hint(const Source *source, size_t at, uint32_t character) {
    if (lexer_sees(source, at, "//") || character == '%')
        return "; a comment starts with '--' or '#'";
    if (lexer_sees(source, at, "-}") || lexer_sees(source, at, "-/") ||
        lexer_sees(source, at, "*/"))
        return "; no comment is open";
    if (character == 0xBB && at >= 2 && lexer_sees(source, at - 2, "Î"))
        return "; 'Î»' is a 'λ' whose UTF-8 was mistaken for a legacy code page";
    if (character == '?' || character == UNICODE_REPLACEMENT)
        return "; if it was a 'λ' or another letter, it was lost to a legacy code page: save the "
               "file as UTF-8";
    if (character == 0x2013 || character == 0x2014 || character == 0x2212)
        return "; this is a typeset dash, and '--' and '->' are written with hyphens";
    if (character == '[' || character == ']')
        return "; terms are grouped with '(' and ')'";
    if (character == ':')
        return "; terms have no types";
    return "";
}

Status lexer_report(const Source *source, Token token) {
    if (token.kind == TOKEN_UNCLOSED_COMMENT)
        return report_error(source, token.start, "this comment is never closed");
    if (token.kind == TOKEN_UNCLOSED_STRING)
        return report_error(source, token.start, "this '\"' is not closed on its line");
    size_t end = token.start;
    uint32_t character = unicode_next(source->text, source->size, &end);
    if (character == UNICODE_INVALID)
        return report_error(source, token.start,
                            "byte 0x%02X is not UTF-8; if the file is in a legacy code page, save "
                            "it as UTF-8 (packed binary lambda calculus needs --from blc8)",
                            (unsigned char)source->text[token.start]);
    if (unicode_class(character) == CHARACTER_CONTROL)
        return report_error(source, token.start, "unexpected control character U+%04X", character);
    const char *hint = lexer_hint(source, token.start, character);
    if (character < 0x80)
        return report_error(source, token.start, "unexpected '%c'%s", (int)character, hint);
    return report_error(source, token.start, "unexpected '%.*s' (U+%04X)%s",
                        (int)(end - token.start), source->text + token.start, character, hint);
}

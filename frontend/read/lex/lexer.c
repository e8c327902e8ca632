/* The tokens of every syntax but Scheme: skips spaces and comments, and finds names and
 * punctuation. */
#include "frontend/read/lex/lexer.h"

enum {
    LEXER_END_OF_FILE = 0x1A,
    LEXER_ARROW = 0x2192,
    LEXER_MAPS_TO = 0x21A6,
    LEXER_DOUBLE_ARROW = 0x21D2,
    LEXER_COLON_EQUALS = 0x2254
};

uint32_t lexer_character(const Lexer *lexer, size_t *at) {
    uint32_t byte = (unsigned char)lexer->text[*at];
    if (byte >= 0x80)
        return unicode_plain(unicode_next(lexer->text, lexer->size, at));
    ++*at;
    return byte;
}

size_t lexer_line_end(const Lexer *lexer, size_t at) {
    for (size_t next = at; at < lexer->size; at = next) {
        uint32_t character = lexer_character(lexer, &next);
        if (character - ' ' > '~' - ' ' && unicode_class(character) == CHARACTER_NEWLINE)
            break;
    }
    return at;
}

bool lexer_skip_block(Lexer *lexer, size_t *at, const char *open, const char *close, bool nests) {
    size_t end = *at + 2;
    for (size_t depth = 1; depth > 0;) {
        if (lexer->size - end < 2) {
            lexer->ended = true;
            return false;
        }
        bool closes = memcmp(lexer->text + end, close, 2) == 0;
        bool opens = nests && memcmp(lexer->text + end, open, 2) == 0;
        depth = depth + opens - closes;
        end += opens || closes ? 2 : 1;
    }
    *at = end;
    return true;
}

/* Moves past the comment at *at, if there is one. Returns false if it is never closed. */
static bool lexer_skip_comment(Lexer *lexer, size_t *at) {
    if (lexer->text[*at] == '#' || lexer_at(lexer, *at, "--") || lexer_at(lexer, *at, "//"))
        *at = lexer_line_end(lexer, *at);
    else if (lexer_at(lexer, *at, "{-"))
        return lexer_skip_block(lexer, at, "{-", "-}", true);
    else if (lexer_at(lexer, *at, "/-"))
        return lexer_skip_block(lexer, at, "/-", "-/", true);
    else if (lexer_at(lexer, *at, "/*"))
        return lexer_skip_block(lexer, at, "/*", "*/", false);
    return true;
}

static bool lexer_at_letter(const Lexer *lexer, size_t at) {
    return at < lexer->size && unicode_class(lexer_character(lexer, &at)) == CHARACTER_LETTER;
}

/* Returns the end of the braces of x_{1} that open at an offset, or the offset itself if they
 * are no subscript. */
static size_t lexer_subscript_end(const Lexer *lexer, size_t at) {
    size_t end = at + 1;
    while (end < lexer->size && lexer_is_ascii_letter((unsigned char)lexer->text[end]))
        end++;
    return lexer->text[at - 1] == '_' && end > at + 1 && lexer_at(lexer, end, "}") ? end + 1 : at;
}

static Token lexer_name(const Lexer *lexer, Token token) {
    uint64_t tail = 0; /* the last few characters, which is enough to tell a keyword */
    size_t at = token.start;
    token.ascii = true;
    for (; at < lexer->size && lexer_is_ascii_letter((unsigned char)lexer->text[at]); at++)
        tail = tail << 8 | (unsigned char)lexer->text[at];
    for (size_t next = at; at < lexer->size; at = next) {
        uint32_t character = lexer_character(lexer, &next);
        bool belongs = lexer_is_ascii_letter(character);
        bool last = false;
        if (character >= 0x80) {
            CharacterClass class = unicode_class(character);
            belongs = class == CHARACTER_LETTER || class == CHARACTER_MARK ||
                      class == CHARACTER_INVISIBLE;
            character = class == CHARACTER_INVISIBLE ? 0 : 0xFF;
        } else if (character == '-') {
            belongs = lexer_at_letter(lexer, next);
        } else if (character == '?' || character == '!') {
            belongs = last = !lexer_at_letter(lexer, next);
        } else if (character == '{') {
            next = lexer_subscript_end(lexer, at);
            belongs = next > at;
        }
        if (!belongs)
            break;
        token.ascii &= next - at == 1;
        tail = character == 0 ? tail : tail << 8 | character;
        if (last) {
            at = next;
            break;
        }
    }
    token.end = (uint32_t)at;
    token.kind = tail == ('l' << 16 | 'e' << 8 | 't') ? TOKEN_LET
                 : tail == ('i' << 8 | 'n')           ? TOKEN_IN
                                                      : TOKEN_NAME;
    return token;
}

/* A curly quote closes only a string that a curly quote has opened. */
TokenKind lexer_string(Lexer *lexer, size_t *at, bool lines) {
    bool plain = lexer->text[*at] == '"';
    lexer_character(lexer, at);
    for (bool escaped = false; *at < lexer->size;) {
        char byte = lexer->text[*at];
        uint32_t character = lexer_character(lexer, at);
        if (character == '"' && !escaped && (byte == '"' || !plain))
            return TOKEN_STRING;
        if (character == 0 || (!lines && unicode_class(character) == CHARACTER_NEWLINE))
            return TOKEN_UNCLOSED_STRING;
        escaped = !escaped && byte == '\\';
    }
    lexer->ended = true;
    return TOKEN_UNCLOSED_STRING;
}

Token lexer_path(Lexer *lexer, Token *string) {
    size_t at = string->start;
    lexer_character(lexer, &at);
    Token path = {.start = (uint32_t)at};
    uint32_t character = ' ';
    while (at < lexer->size && character != '"' && character != 0 &&
           unicode_class(character) != CHARACTER_NEWLINE) {
        path.end = (uint32_t)at;
        character = lexer_character(lexer, &at);
    }
    string->kind = character == '"' ? TOKEN_STRING : TOKEN_UNCLOSED_STRING;
    string->end = (uint32_t)at;
    return path;
}

/* Moves past a character if it is next. */
static bool lexer_accept(const Lexer *lexer, size_t *at, uint32_t character) {
    size_t next = *at;
    if (next == lexer->size || lexer_character(lexer, &next) != character)
        return false;
    *at = next;
    return true;
}

static bool lexer_accept_word(const Lexer *lexer, size_t *at, const char *word) {
    bool found = lexer_at(lexer, *at, word) && !lexer_at_letter(lexer, *at + strlen(word));
    *at += found ? strlen(word) : 0;
    return found;
}

/* The characters that are a token whatever follows them. The others have 0, which is TOKEN_NAME. */
static const TokenKind lexer_singles[0x80] = {
    ['^'] = TOKEN_CARET,   ['('] = TOKEN_OPEN,         [')'] = TOKEN_CLOSE,
    ['.'] = TOKEN_DOT,     [','] = TOKEN_COMMA,        [';'] = TOKEN_SEMICOLON,
    ['['] = TOKEN_BRACKET, [']'] = TOKEN_CLOSE_BRACKET};

/* Returns the kind of the token whose first character runs from start to *at, and moves *at to the
 * token's end. */
static TokenKind lexer_punctuation(Lexer *lexer, uint32_t character, size_t start, size_t *at) {
    switch (character) {
    case '\\':
        if (lexer->latex)
            lexer_accept_word(lexer, at, "lambda");
        return TOKEN_LAMBDA;
    case UNICODE_LAMBDA:
        return TOKEN_LAMBDA;
    case LEXER_ARROW:
        return TOKEN_DOT;
    case LEXER_MAPS_TO:
    case LEXER_DOUBLE_ARROW:
        return TOKEN_MAPS_TO;
    case '=':
        if (lexer_accept(lexer, at, '='))
            return TOKEN_DOUBLE_EQUALS;
        return lexer_accept(lexer, at, '>') ? TOKEN_MAPS_TO : TOKEN_EQUALS;
    case LEXER_COLON_EQUALS:
        return TOKEN_EQUALS;
    case '-':
        return lexer_accept(lexer, at, '>') ? TOKEN_DOT : TOKEN_STRAY;
    case ':':
        return lexer_accept(lexer, at, '=') ? TOKEN_EQUALS : TOKEN_COLON;
    case '"':
        *at = start;
        return lexer_string(lexer, at, false);
    case LEXER_END_OF_FILE: /* as DOS programs write it */
        return *at == lexer->size ? TOKEN_END : TOKEN_STRAY;
    default:
        return character < 0x80 && lexer_singles[character] ? lexer_singles[character]
                                                            : TOKEN_STRAY;
    }
}

/* Returns the class of LaTeX's layout at `start`, and moves *at past it; or CHARACTER_OTHER if
 * there is none. A ~ or a $ that could be another language's operator is left to become a bad
 * token. */
static CharacterClass lexer_latex_layout(const Lexer *lexer, size_t start, size_t *at) {
    char c = lexer->text[start];
    int before = start > 0 ? (unsigned char)lexer->text[start - 1] : '\n';
    int after = *at < lexer->size ? (unsigned char)lexer->text[*at] : '\n';
    if (c == '~' && (lexer->latex || (before > ' ' && before != '(' && before != '.')))
        return CHARACTER_SPACE;
    if (c == '$' && lexer->latex) {
        bool infix = before == ' ' && after == ' ' && lexer_at_letter(lexer, *at + 1);
        return infix ? CHARACTER_OTHER : CHARACTER_INVISIBLE;
    }
    if (c != '\\')
        return CHARACTER_OTHER;
    if (after == ',' || after == ';' || after == '!' || (after == ' ' && lexer->latex)) {
        ++*at;
        return CHARACTER_SPACE;
    }
    size_t end = *at;
    if (!lexer->latex ||
        !(lexer_accept_word(lexer, &end, "left") || lexer_accept_word(lexer, &end, "right")))
        return CHARACTER_OTHER;
    while (lexer_at(lexer, end, " "))
        end++;
    if (!lexer_at(lexer, end, "(") && !lexer_at(lexer, end, ")"))
        return CHARACTER_OTHER;
    *at = end;
    return CHARACTER_INVISIBLE;
}

Token lexer_scan(Lexer *lexer, size_t offset) {
    bool unindented = false;
    while (offset < lexer->size) {
        char byte = lexer->text[offset];
        if (byte == ' ' || byte == '\n') {
            unindented = byte == '\n';
            offset++;
            continue;
        }
        size_t next = offset;
        uint32_t character = lexer_character(lexer, &next);
        Token token = {(uint32_t)offset, (uint32_t)next, TOKEN_STRAY, unindented, false};
        if (lexer_is_ascii_letter(character))
            return lexer_name(lexer, token);
        CharacterClass class = lexer_latex_layout(lexer, offset, &next);
        if (class == CHARACTER_OTHER) {
            token.kind = lexer_punctuation(lexer, character, offset, &next);
            token.end = (uint32_t)next;
            if (token.kind != TOKEN_STRAY)
                return token;
            class = unicode_class(character);
        }
        if (class == CHARACTER_LETTER)
            return lexer_name(lexer, token);
        if (class == CHARACTER_NEWLINE || class == CHARACTER_SPACE ||
            class == CHARACTER_INVISIBLE) {
            /* A page break, like an invisible character, does not indent what follows it. */
            if (class != CHARACTER_INVISIBLE && character != '\f')
                unindented = class == CHARACTER_NEWLINE;
            offset = next;
            continue;
        }
        if (!lexer_skip_comment(lexer, &offset))
            token.kind = TOKEN_UNCLOSED_COMMENT;
        if (offset == token.start)
            return token;
        unindented = false;
    }
    lexer->ended = true;
    return (Token){(uint32_t)offset, (uint32_t)offset, TOKEN_END, unindented, false};
}

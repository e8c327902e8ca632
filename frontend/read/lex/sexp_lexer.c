/* Scheme's atoms, brackets and three kinds of comment. */
#include "frontend/read/lex/sexp_lexer.h"

static bool sexp_is_one_of(uint32_t character, const char *set) {
    return character > 0 && character < 0x80 && strchr(set, (int)character);
}

static Token sexp_atom(const Lexer *lexer, Token token) {
    size_t at = token.start;
    token.kind = TOKEN_NAME;
    token.ascii = true;
    for (size_t next = at; at < lexer->size; at = next) {
        uint32_t character = lexer_character(lexer, &next);
        if (!lexer_is_ascii_letter(character)) {
            CharacterClass class = unicode_class(character);
            if (class == CHARACTER_SPACE || class == CHARACTER_NEWLINE ||
                class == CHARACTER_CONTROL || character == UNICODE_REPLACEMENT ||
                sexp_is_one_of(character, "()[]{}\";`,|"))
                break;
        }
        token.ascii &= next - at == 1;
    }
    token.end = (uint32_t)at;
    return token;
}

/* Here "#;" is a token, TOKEN_SEMICOLON. */
static Token sexp_scan(Lexer *lexer, size_t at) {
    while (at < lexer->size) {
        size_t next = at;
        uint32_t character = lexer_character(lexer, &next);
        CharacterClass class = unicode_class(character);
        Token token = {(uint32_t)at, (uint32_t)next, TOKEN_STRAY, false, false};
        if (class == CHARACTER_SPACE || class == CHARACTER_NEWLINE ||
            class == CHARACTER_INVISIBLE || (character == 0x1A && next == lexer->size)) {
            at = next;
            continue;
        }
        if (character == ';' || lexer_at(lexer, at, "#lang ") || lexer_at(lexer, at, "#!")) {
            at = lexer_line_end(lexer, at);
            continue;
        }
        if (lexer_at(lexer, at, "#|")) {
            if (lexer_skip_block(lexer, &at, "#|", "|#", true))
                continue;
            token.kind = TOKEN_UNCLOSED_COMMENT;
        } else if (lexer_at(lexer, at, "#;")) {
            token.kind = TOKEN_SEMICOLON;
            token.end++;
        } else if (sexp_is_one_of(character, "([{)]}")) {
            token.kind = sexp_is_one_of(character, "([{") ? TOKEN_OPEN : TOKEN_CLOSE;
        } else if (character == '"') {
            token.kind = lexer_string(lexer, &at, true);
            token.end = (uint32_t)at;
        } else if (class != CHARACTER_CONTROL && character != UNICODE_REPLACEMENT &&
                   !sexp_is_one_of(character, "#'`,|")) {
            return sexp_atom(lexer, token);
        }
        return token;
    }
    lexer->ended = true;
    return (Token){(uint32_t)at, (uint32_t)at, TOKEN_END, false, false};
}

/* Each "#;" makes a comment of the next whole expression. */
Token sexp_lexer_token(Lexer *lexer, size_t offset) {
    Token first = sexp_scan(lexer, offset), token = first;
    for (size_t remaining = 0, depth = 0; remaining > 0 || token.kind == TOKEN_SEMICOLON;
         token = sexp_scan(lexer, token.end)) {
        if (token.kind == TOKEN_END || token.kind > TOKEN_STRAY ||
            (token.kind == TOKEN_CLOSE && depth == 0)) {
            first.kind = TOKEN_UNCLOSED_COMMENT;
            return first;
        }
        depth = depth + (token.kind == TOKEN_OPEN) - (token.kind == TOKEN_CLOSE);
        if (depth == 0 && token.kind != TOKEN_STRAY)
            remaining = token.kind == TOKEN_SEMICOLON ? remaining + 1 : remaining - 1;
    }
    return token;
}

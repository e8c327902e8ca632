/* Most bad tokens are the syntax of another language, or damage from a wrong encoding. The hints
 * say which. */
#include "frontend/read/lex/bad_token.h"

static size_t bad_token_line_start(const Lexer *lexer, size_t at) {
    while (at > 0 && lexer->text[at - 1] != '\n' && lexer->text[at - 1] != '\r')
        at--;
    while (lexer->text[at] == ' ' || lexer->text[at] == '\t')
        at++;
    return at;
}

/* Whether an offset is among the binders after a lambda, perhaps within parentheses. */
static bool bad_token_is_after_binder(Lexer *lexer, size_t line, size_t at) {
    bool binding = false;
    for (Token token = lexer_token(lexer, line); token.start < at && token.kind != TOKEN_END;
         token = lexer_token(lexer, token.end))
        binding = token.kind == TOKEN_LAMBDA || token_is(lexer, token, "fun") ||
                  (binding && (token.kind == TOKEN_NAME || token.kind == TOKEN_OPEN));
    return binding;
}

static const char *bad_token_colon(Lexer *lexer, size_t at) {
    size_t line = bad_token_line_start(lexer, at);
    if (lexer_at(lexer, line, "eval ") || lexer_at(lexer, line, "conf "))
        return "; Elsa's eval blocks are not read: write the term alone, in column 1 ('lamc "
               "trace' shows its steps, and 'lamc equal' compares two)";
    if (line == at && (lexer_at(lexer, at, ":import") || lexer_at(lexer, at, ":load")))
        return "; an import is written: import \"file.lam\"";
    if (line == at)
        return "; a file holds no commands, only imports, definitions and terms";
    if (bad_token_is_after_binder(lexer, line, at))
        return "; terms have no types, and binders end at a '.'";
    return "; a definition is written 'name = term' and has no type, and a list is written "
           "'[a, b]'";
}

static bool bad_token_is_operator(uint32_t c) {
    return (c > ' ' && c < 0x80 && strchr("+-*/<>=&|^$@~!", (int)c)) || c == 0xAC || c == 0xB7 ||
           c == 0xD7 || c == 0xF7 || (c >= 0x2200 && c <= 0x22FF);
}

/* Whether an operator stands where a name is defined or bound, as in `+ = t`, `(<=) m n = t` and
 * `\+.t`. */
static bool bad_token_is_meant_as_name(Lexer *lexer, size_t start) {
    size_t end = start;
    for (size_t next = end;
         end < lexer->size && bad_token_is_operator(lexer_character(lexer, &next));)
        end = next;
    Token after = lexer_token(lexer, end);
    if (after.kind == TOKEN_CLOSE)
        after = lexer_token(lexer, after.end);
    while (after.kind == TOKEN_NAME && !after.unindented)
        after = lexer_token(lexer, after.end);
    return after.kind == TOKEN_EQUALS ||
           (after.kind == TOKEN_DOT &&
            bad_token_is_after_binder(lexer, bad_token_line_start(lexer, start), start));
}

static const char *bad_token_hint(Lexer *lexer, Token token, uint32_t character) {
    size_t at = token.start;
    if (character == '%')
        return "; a comment starts with '--', '//' or '#', and there are no operators";
    if (lexer_at(lexer, at, "-}") || lexer_at(lexer, at, "-/") || lexer_at(lexer, at, "*/"))
        return "; no comment is open";
    if (character == 0xBB && at >= 2 && lexer_at(lexer, at - 2, "Î"))
        return "; 'Î»' is a 'λ' whose UTF-8 was mistaken for a legacy code page";
    /* A question mark that names and a dot follow stands where a lambda stood. */
    if (character == UNICODE_REPLACEMENT ||
        (character == '?' &&
         lexer_skip_names(lexer, lexer_token(lexer, token.end)).kind == TOKEN_DOT))
        return "; if it was a 'λ' or another letter, it was lost to a legacy code page: save the "
               "file as UTF-8";
    if (character == '?')
        return "; it can only end a name, and a choice is written 'condition yes no'";
    if (character == 0x2013 || character == 0x2014 || character == 0x2212)
        return "; this is a typeset dash, and '--' and '->' are written with hyphens";
    if (character == '{' || character == '}')
        return "; terms are grouped with '(' and ')'";
    if (character == ':')
        return bad_token_colon(lexer, at);
    if (character == '`')
        return "; Unlambda's application is not read: write (f x) for `fx, and import "
               "\"prelude.lam\" for S, K and I";
    if (character == 0x2261 || character == 0x225C || character == 0x225D)
        return "; a definition is written 'name = term'";
    if (bad_token_is_operator(character) && bad_token_is_meant_as_name(lexer, at))
        return "; a name is made of letters and digits, and there are no operators: use a name "
               "such as 'add'";
    if (token.kind == TOKEN_DOUBLE_EQUALS)
        return "; an assertion 't == u' is an item of its own, and there are no operators (import "
               "\"prelude.lam\" has 'eq')";
    if (bad_token_is_operator(character))
        return "; there are no operators: put a function before its arguments, as in 'add 2 3' "
               "(import \"prelude.lam\" has arithmetic and logic)";
    return "";
}

Status bad_token_report(const Source *source, Token token) {
    if (token.kind == TOKEN_UNCLOSED_COMMENT)
        return diagnostic_error(source, token.start, "this comment is never closed");
    if (token.kind == TOKEN_UNCLOSED_STRING)
        return diagnostic_error(source, token.start, "this '\"' is not closed on its line");
    size_t end = token.start;
    uint32_t character = unicode_next(source->text, source->size, &end);
    if (character == UNICODE_INVALID)
        return diagnostic_error(
            source, token.start,
            "byte 0x%02X is not UTF-8; if the file is in a legacy code page, save "
            "it as UTF-8",
            (unsigned char)source->text[token.start]);
    if (unicode_class(character) == CHARACTER_CONTROL)
        return diagnostic_error(source, token.start, "unexpected control character U+%04X",
                                character);
    Lexer lexer = {.text = source->text, .size = source->size};
    const char *hint = bad_token_hint(&lexer, token, character);
    int size = (int)(token.end - token.start);
    if (character < 0x80)
        return diagnostic_error(source, token.start, "unexpected '%.*s'%s", size,
                                source->text + token.start, hint);
    return diagnostic_error(source, token.start, "unexpected '%.*s' (U+%04X)%s", size,
                            source->text + token.start, character, hint);
}

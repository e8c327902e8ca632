/* Looks through the tokens of a text for the signs of LaTeX. */
#include "frontend/read/lex/latex.h"

/* With indices and constants, \lambda is how an abstraction over the constant lambda is printed. */
bool latex_may_show(const Source *source, Syntax syntax, bool open) {
    static const char *const words[] = {"lambda", "$", "\\right", NULL};
    return syntax != SYNTAX_SEXP && !(open && syntax_is_nameless(syntax)) &&
           source_holds(source, 0, words);
}

/* Whether the token is the keyword of Python's `lambda x, y:`. Moves past any names that follow
 * it. */
static bool latex_skip_binders(Lexer *lexer, Token *token) {
    Token next = lexer_token(lexer, token->end);
    if (next.kind != TOKEN_NAME)
        return false;
    while (next.kind == TOKEN_NAME || next.kind == TOKEN_COMMA)
        next = lexer_token(lexer, next.end);
    *token = next;
    return next.kind == TOKEN_COLON || next.kind == TOKEN_DOT || next.kind == TOKEN_MAPS_TO;
}

size_t latex_scan(const Source *source, Syntax syntax, LatexSigns *signs) {
    size_t from = 0;
    Lexer lexer = {.text = source->text, .size = source->size};
    Token before = {.kind = TOKEN_END};
    while (!signs->variable) {
        Token token = lexer_token(&lexer, before.end);
        bool macro = before.kind == TOKEN_LAMBDA && token_is(&lexer, before, "\\") &&
                     before.end == token.start;
        LatexSigns found = *signs;
        if (token_is(&lexer, token, "$")) {
            found.marked |= token.unindented || before.kind == TOKEN_END;
        } else if (macro && token_is(&lexer, token, "right")) {
            found.marked |= lexer_token(&lexer, token.end).kind == TOKEN_CLOSE;
        } else if (macro && token_is(&lexer, token, "lambda")) {
            /* With nothing to bind, as in the printed \lambda.t, it is a binder itself. */
            Token next = lexer_token(&lexer, token.end);
            found.marked = true;
            found.variable = !syntax_is_nameless(syntax) && next.kind != TOKEN_NAME &&
                             next.kind != TOKEN_END && !lexer_at(&lexer, next.start, "\\ ") &&
                             !lexer_at(&lexer, next.start, "~");
        } else if (token_is(&lexer, token, "lambda")) {
            found.variable = before.kind == TOKEN_LAMBDA || !latex_skip_binders(&lexer, &token);
        }
        if (lexer.ended && source->partial)
            return from;
        *signs = found;
        if (token.kind == TOKEN_END || token.kind == TOKEN_UNCLOSED_COMMENT)
            break;
        if (token.unindented)
            from = token.start;
        before = token;
    }
    return source->size;
}

bool latex_detect(const Source *source, Syntax syntax, bool open) {
    LatexSigns signs = {0};
    if (latex_may_show(source, syntax, open))
        latex_scan(source, syntax, &signs);
    return latex_is_meant(signs);
}

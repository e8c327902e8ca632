/* The ways to write an abstraction, up to its body. */
#include "frontend/read/common/builder.h"
#include "frontend/read/parse/parser.h"

/* Lambdas in a row share one construct. Gives the level of the first new binder. */
static size_t lambda_begin(Parser *parser) {
    if (parser->term != READER_NONE || parser->open.count == 0 ||
        ARRAY_LAST(parser->open).kind != IN_LAMBDAS)
        parser_open(parser, IN_LAMBDAS, 0);
    return parser->scope.count;
}

static void lambda_end(Parser *parser, size_t level) {
    if (parser->status == STATUS_OK)
        ARRAY_LAST(parser->open).binders += (uint32_t)(parser->scope.count - level);
}

static void lambda_bind(Parser *parser, Token name) {
    if (parser->module->syntax == SYNTAX_LETTERS)
        letters_binders(parser, name);
    else
        parser_bind(parser, parser_name(parser, name), true);
}

/* Binds the names before an offset, and moves past the token there. */
static void lambda_bind_until(Parser *parser, uint32_t end) {
    for (; parser->token.start < end && parser->status == STATUS_OK; parser_advance(parser))
        if (parser->token.kind == TOKEN_NAME)
            lambda_bind(parser, parser->token);
    parser_advance(parser);
}

static bool lambda_ends_binders(Token token) {
    return token.kind == TOKEN_DOT || token.kind == TOKEN_MAPS_TO;
}

/* Names up to a dot are all binders. Where no dot follows them, only the first is. */
static void lambda_binders(Parser *parser, Token lambda) {
    Token first = parser->token;
    if (first.kind != TOKEN_NAME) {
        parser_expected(parser, token_begins_term(first) && first.kind != TOKEN_LET
                                    ? "a name to bind (indices need --from debruijn)"
                                    : "a name to bind");
        return;
    }
    lambda_bind(parser, first);
    parser_advance(parser);
    Token after = parser->token;
    while (after.kind == TOKEN_NAME)
        after = lexer_token(&parser->lexer, after.end);
    if (!lambda_ends_binders(after)) {
        doubt_dotless_binder(parser, first);
        return;
    }
    if (parser->token.kind == TOKEN_NAME && token_is(&parser->lexer, first, "lambda") &&
        lambda.end == first.start && token_is(&parser->lexer, lambda, "\\")) {
        parser->latex_binder.level = (uint32_t)parser->scope.count;
        parser->latex_binder.offset = lambda.start;
    } else if (first.end - first.start > 1 && parser->token.kind == TOKEN_DOT) {
        doubt_glued_binder(parser, first, after);
    }
    lambda_bind_until(parser, after.start);
}

/* In m^n it is an operator, so here the binders must end in a dot or in another caret. */
static bool lambda_is_caret(Parser *parser) {
    Token token = lexer_token(&parser->lexer, parser->token.end);
    if (parser->nameless || token.kind != TOKEN_NAME)
        return false;
    while (token.kind == TOKEN_NAME)
        token = lexer_token(&parser->lexer, token.end);
    return lambda_ends_binders(token) || token.kind == TOKEN_CARET;
}

void parse_lambda(Parser *parser) {
    Token lambda = parser->token;
    if (lambda.kind == TOKEN_CARET && !lambda_is_caret(parser)) {
        parser_fail(parser, bad_token_report(parser->source, lambda));
        return;
    }
    size_t level = lambda_begin(parser);
    parser_advance(parser);
    if (parser->nameless) {
        parser_bind(parser, parser_letter(parser, nameless_letter(level)), false);
        if (parser->token.kind == TOKEN_DOT)
            parser_advance(parser);
    } else {
        lambda_binders(parser, lambda);
    }
    lambda_end(parser, level);
}

void parse_lambda_arrow(Parser *parser, Token name) {
    size_t level = lambda_begin(parser);
    lambda_bind(parser, name);
    parser_advance(parser);
    lambda_end(parser, level);
}

/* The token after the names that follow one, with or without commas between them. If there is no
 * name it is a stray one. Unless they are enclosed, they end with the item. */
static Token lambda_after_names(Parser *parser, Token token, bool enclosed) {
    for (bool named = false;;) {
        token = lexer_token(&parser->lexer, token.end);
        if (token.kind == TOKEN_NAME && (enclosed || !token.unindented)) {
            named = true;
        } else if (token.kind == TOKEN_COMMA && named) {
            named = false;
        } else {
            token.kind = named ? token.kind : TOKEN_STRAY;
            return token;
        }
    }
}

/* The token after "(x, y)", or else a stray one. */
static Token lambda_after_parameters(Parser *parser, Token open) {
    Token token = open;
    do {
        token = lexer_token(&parser->lexer, token.end);
        if (token.kind != TOKEN_NAME)
            return (Token){.kind = TOKEN_STRAY};
        token = lexer_token(&parser->lexer, token.end);
    } while (token.kind == TOKEN_COMMA);
    return token.kind == TOKEN_CLOSE ? lexer_token(&parser->lexer, token.end)
                                     : (Token){.kind = TOKEN_STRAY};
}

/* The token is the first of the abstraction, and binds nothing. */
static bool lambda_until(Parser *parser, Token end) {
    size_t level = lambda_begin(parser);
    parser_advance(parser);
    lambda_bind_until(parser, end.start);
    lambda_end(parser, level);
    return true;
}

bool parse_lambda_keyword(Parser *parser) {
    Lexer *lexer = &parser->lexer;
    Token word = parser->token;
    bool python = token_is(lexer, word, "lambda");
    if (word.start < parser->no_lambda_until ||
        !(python || token_is(lexer, word, "fun") || token_is(lexer, word, "fn")))
        return false;
    Token next = lexer_token(lexer, word.end);
    Token end = next.kind == TOKEN_OPEN && !next.unindented
                    ? lambda_after_parameters(parser, next)
                    : lambda_after_names(parser, word, parser->enclosing > 0);
    if (lambda_ends_binders(end) || (python && end.kind == TOKEN_COLON))
        return lambda_until(parser, end);
    if (end.kind == TOKEN_COLON) {
        parser->token = end;
        parser_expected(parser, "'=>'");
        return true;
    }
    parser->no_lambda_until = end.start; /* or each word of a long row would look as far */
    return false;
}

bool parse_lambda_parameters(Parser *parser) {
    Token end = lambda_after_parameters(parser, parser->token);
    return end.kind == TOKEN_MAPS_TO && lambda_until(parser, end);
}

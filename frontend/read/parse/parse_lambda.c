/* Looks ahead to find where the binders of an abstraction end, and then binds them. */
#include "frontend/read/parse/parse_lambda.h"

#include "frontend/read/common/builder.h"
#include "frontend/read/lex/bad_token.h"
#include "frontend/read/parse/letters.h"

/* Opens the construct, which lambdas in a row share. Returns the level of the first new binder. */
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

/* Only this many bytes of a line are searched for a sign of names. */
enum { LAMBDA_LINE = 200 };

/* `\1 1` binds the name 1. On a line with no dot and no letter, indices were probably meant. */
static void lambda_warn_of_index(Parser *parser, Token binder) {
    const char *text = parser->lexer.text;
    if (reader_number(text + binder.start, binder.end - binder.start) > parser->scope.count)
        return;
    size_t at = parser->item.offset, end = at + LAMBDA_LINE;
    for (; at < end && at < parser->lexer.size && text[at] != '\n'; at++)
        if (text[at] == '.' || (unsigned)(text[at] | 0x20) - 'a' < 26)
            return;
    if (parser->module->warnings.count == 0)
        parser_warn(parser, binder.start,
                    "this number is the name of a binder; indices need --from debruijn, or "
                    "--from debruijn0");
}

/* `\xy.xy` is the identity, which was probably not meant, but `\xs.xs` was. So the warning is
 * only for the rows of letters that textbooks use. */
static void lambda_warn_of_letters(Parser *parser, Token binder, Token dot) {
    static const char *const rows[] = {"xy", "xyz", "ab", "abc", "fx", "sz", "mn", "pq", "uv"};
    if (parser->module->syntax != SYNTAX_LAM)
        return;
    Lexer lexer = parser->lexer;
    for (size_t i = 0; i < sizeof rows / sizeof rows[0]; i++) {
        if (!token_is(&lexer, binder, rows[i]))
            continue;
        Token body = lexer_token(&lexer, dot.end), after = lexer_token(&lexer, body.end);
        if (token_is(&lexer, body, rows[i]) && (after.unindented || !token_begins_term(after)))
            parser_warn(parser, binder.start,
                        "this is one name, so the abstraction is the identity; --from letters "
                        "reads each letter as a name");
    }
}

/* Names up to a dot are all binders. Where no dot follows them, only the first is. */
static void lambda_binders(Parser *parser, Token lambda) {
    Token first = parser->token;
    if (first.kind != TOKEN_NAME) {
        parser_expected(parser, token_begins_term(first) && first.kind != TOKEN_LET &&
                                        first.kind != TOKEN_BRACKET
                                    ? "a name to bind (indices need --from debruijn)"
                                    : "a name to bind");
        return;
    }
    lambda_bind(parser, first);
    parser_advance(parser);
    if (parser->token.kind == TOKEN_BRACKET) /* some books write λx[t] for λx.t */
        parser_error(parser, parser->token.start,
                     "unexpected '[' directly after a binder; terms are grouped with parentheses, "
                     "and a list needs a '.' before it");
    Token after = lexer_skip_names(&parser->lexer, parser->token);
    if (!lambda_ends_binders(after)) {
        lambda_warn_of_index(parser, first);
        return;
    }
    if (parser->token.kind == TOKEN_NAME && token_is(&parser->lexer, first, "lambda") &&
        lambda.end == first.start && token_is(&parser->lexer, lambda, "\\")) {
        parser->latex_binder.level = (uint32_t)parser->scope.count;
        parser->latex_binder.offset = lambda.start;
    } else if (first.end - first.start > 1 && parser->token.kind == TOKEN_DOT) {
        lambda_warn_of_letters(parser, first, after);
    }
    lambda_bind_until(parser, after.start);
}

/* A caret could also be the operator of m^n, so it is a lambda only if names follow it, and then
 * a dot or another caret. */
static bool lambda_is_caret(Parser *parser) {
    Token token = lexer_token(&parser->lexer, parser->token.end);
    if (parser->nameless || token.kind != TOKEN_NAME)
        return false;
    token = lexer_skip_names(&parser->lexer, token);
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

void parse_lambda_binder(Parser *parser, Token name) {
    size_t level = lambda_begin(parser);
    lambda_bind(parser, name);
    lambda_end(parser, level);
}

/* Returns the token after the names, with or without commas, that follow a token; or a stray one
 * if there is no name. Unless they are enclosed, a name in column 1 is not among them. */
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

/* Returns the token after "(x, y)", or a stray one if that is not what opens here. */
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

/* Skips the current token, and binds the names from there to `end`. Returns true. */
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
    if (python && end.kind == TOKEN_COLON)
        parser->lambda_colon = end.end;
    if (lambda_ends_binders(end) || (python && end.kind == TOKEN_COLON))
        return lambda_until(parser, end);
    if (end.kind == TOKEN_COLON) {
        parser->token = end;
        parser_expected(parser, "'=>'");
        return true;
    }
    parser->no_lambda_until = end.start; /* keeps `fun fun fun ...` from taking quadratic time */
    return false;
}

bool parse_lambda_parameters(Parser *parser) {
    Token end = lambda_after_parameters(parser, parser->token);
    return end.kind == TOKEN_MAPS_TO && lambda_until(parser, end);
}

/* In `\g.v.g v`, returns the name v: it is unbound, is all that follows a binder, and has a body
 * after its dot. Returns NULL for any other text. */
static const char *lambda_missed_binder(Parser *parser) {
    const Reader *reader = parser->reader;
    if (parser->nameless || parser->open.count == 0 ||
        ARRAY_LAST(parser->open).kind != IN_LAMBDAS || ARRAY_LAST(parser->open).binders == 0 ||
        tree_kind(reader, parser->term) != TREE_USE ||
        !token_begins_term(lexer_token(&parser->lexer, parser->token.end)))
        return NULL;
    const NameUse *use = &reader->uses.items[tree_link(reader, parser->term)];
    NameEntry name = reader->names.entries.items[use->name];
    return use->in_list || reader_number(name.text, name.size) != READER_NONE ? NULL : name.text;
}

/* Whether the text from the colon of `lambda x:` to the token could be a type: names and
 * opening parentheses. */
static bool lambda_follows_type(Parser *parser) {
    if (parser->lambda_colon == 0)
        return false;
    Token token = lexer_token(&parser->lexer, parser->lambda_colon);
    while (token.kind == TOKEN_NAME || token.kind == TOKEN_OPEN)
        token = lexer_token(&parser->lexer, token.end);
    return token.start == parser->token.start;
}

void parse_lambda_stray_dot(Parser *parser) {
    uint32_t offset = parser->token.start;
    const char *missed = lambda_missed_binder(parser);
    if (lambda_follows_type(parser)) {
        parser_error(parser, offset, "terms have no types: write 'lambda x. t' or 'lambda x: t'");
    } else if (missed) {
        const char *last = names_text(&parser->reader->names, ARRAY_LAST(parser->scope).name);
        parser_error(parser, offset,
                     "a '.' ends the binders; did you mean '\\%.40s.\\%.40s.' or '\\%.40s %.40s.'?",
                     last, missed, last, missed);
    } else {
        parser_error(parser, offset,
                     "only binders come before this, after a '\\' or a 'λ' (or write 'x => t')");
    }
}

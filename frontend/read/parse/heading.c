/* Tells a heading from a term by looking ahead for its `=`, and parses it. */
#include "frontend/read/parse/heading.h"

#include "frontend/read/parse/parse_lambda.h"

/* A name in column 1 starts another item, except between a let and its `in`. */
static bool heading_continues(const Parser *parser, Token token) {
    return token.kind == TOKEN_NAME && (!token.unindented || parser->enclosing > 0);
}

bool heading_is_next(Parser *parser) {
    Token token = parser->token;
    if (token.kind != TOKEN_NAME)
        return false;
    do
        token = lexer_token(&parser->lexer, token.end);
    while (heading_continues(parser, token));
    return token.kind == TOKEN_EQUALS;
}

bool heading_accept(Parser *parser, const char *keyword) {
    bool found = parser->token.kind == TOKEN_NAME &&
                 token_is(&parser->lexer, parser->token, keyword) &&
                 heading_continues(parser, lexer_token(&parser->lexer, parser->token.end));
    if (found)
        parser_advance(parser);
    return found;
}

uint32_t heading_name(Parser *parser) {
    if (parser->token.kind != TOKEN_NAME) {
        parser_expected(parser, "a name to define");
        return NAME_NONE;
    }
    uint32_t name = parser_name(parser, parser->token);
    parser_advance(parser);
    return name;
}

/* A number may be a binder, but whoever writes `factorial 0 = 1` means a pattern. */
static void heading_parameter(Parser *parser) {
    Token token = parser->token;
    size_t size;
    const char *text = parser_name_text(parser, token, &size);
    if (parser->nameless)
        parser_error(parser, token.start,
                     "with indices, a definition has no parameters: write 'f = \\ ...'");
    else if (text && reader_number(text, size) != READER_NONE)
        parser_error(parser, token.start,
                     "a parameter is a name, and there are no patterns (an assertion is written "
                     "with '==')");
    else
        parse_lambda_binder(parser, token);
    parser_advance(parser);
}

void heading_parameters(Parser *parser) {
    while (heading_continues(parser, parser->token))
        heading_parameter(parser);
    if (parser->token.kind != TOKEN_EQUALS)
        parser_expected(parser, token_begins_term(parser->token)
                                    ? "'=' (a function is defined as 'f x y = ...')"
                                    : "'='");
    parser_advance(parser);
}

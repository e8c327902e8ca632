/* A text is a row of items, each of which starts in column 1 or after a semicolon:
 *
 *     import "path"
 *     name x y = term           with any number of parameters, and perhaps `def` before it
 *     let name x y = term       with no `in` to match it, and perhaps `rec` after the let
 *     term
 *     term == term
 */
#include "frontend/read/parse/parse.h"

#include "frontend/read/parse/heading.h"
#include "frontend/read/parse/parse_term.h"
#include "frontend/read/parse/sexp.h"

/* In a partial text the `in` of a let may be yet to come. Once this many terms have followed the
 * let, it is taken for a definition, and an `in` that comes after all is an error. */
enum { PARSE_TERMS_AFTER_LET = 1000 };

static bool parse_is_import(const Lexer *lexer, Token token, Token next) {
    return (next.kind == TOKEN_STRING || next.kind == TOKEN_UNCLOSED_STRING) &&
           token_is(lexer, token, "import");
}

/* Pairs each let with its `in` like brackets, in one pass over the rest of the text, and lists
 * the lets that are left over. */
static void parse_find_unmatched(Parser *parser) {
    Lexer lexer = parser->lexer;
    parser->lets.found = true;
    int32_t terms = 0, depth = 0;
    for (Token token = parser->token;
         token.kind != TOKEN_END && token.kind != TOKEN_UNCLOSED_COMMENT;) {
        if (token.kind == TOKEN_IN && parser->lets.unmatched.count > 0)
            parser->lets.unmatched.count--;
        else if (token.kind == TOKEN_LET &&
                 !parser_check_memory(
                     parser, ARRAY_PUSH(parser->lets.unmatched, (ParserLet){token.start, terms})))
            return;
        Token next = lexer_token(&lexer, token.end);
        if (parse_is_import(&lexer, token, next))
            lexer_path(&lexer, &next);
        depth += (token.kind == TOKEN_OPEN || token.kind == TOKEN_BRACKET) -
                 (token.kind == TOKEN_CLOSE || token.kind == TOKEN_CLOSE_BRACKET);
        bool complete = token.kind == TOKEN_NAME || token.kind == TOKEN_STRING ||
                        token.kind == TOKEN_CLOSE || token.kind == TOKEN_CLOSE_BRACKET;
        if (depth <= 0)
            terms += (complete && next.unindented) + (token.kind == TOKEN_SEMICOLON) -
                     (token.kind == TOKEN_EQUALS) + (token.kind == TOKEN_IN);
        token = next;
    }
    parser->lets.terms = terms;
}

/* A let at the start of an item is a term if an `in` matches it, and otherwise a definition. */
static bool parse_is_unmatched_let(Parser *parser) {
    if (parser->token.kind != TOKEN_LET)
        return false;
    if (!parser->lets.found)
        parse_find_unmatched(parser);
    if (parser->lets.passed == parser->lets.unmatched.count)
        return false;
    ParserLet let = parser->lets.unmatched.items[parser->lets.passed];
    if (let.offset != parser->token.start)
        return false;
    parser->lets.passed++;
    parser->lexer.ended |= parser->lets.terms - let.terms < PARSE_TERMS_AFTER_LET;
    return true;
}

static void parse_import(Parser *parser) {
    parser_advance(parser);
    Token path = lexer_path(&parser->lexer, &parser->token);
    parser->import = (ModuleImport){path.start, path.end, 0};
    if (parser->token.kind != TOKEN_STRING)
        parser_expected(parser, "a path");
    parser_advance(parser);
}

static void parse_definition(Parser *parser) {
    parser->item.offset = parser->token.start;
    parser->item.name = heading_name(parser);
    heading_parameters(parser);
    parse_term(parser);
}

/* The item so far is the first side, and the token is the `==`. */
static void parse_assertion(Parser *parser) {
    parser->assertion.sides[0] = parser->item;
    parser_advance(parser);
    parser_begin_item(parser);
    parse_term(parser);
    parser_end_item(parser);
    parser->assertion.sides[1] = parser->item;
}

/* What to say of a token that stands where an item should begin or end. */
static const char *const parse_misplaced[TOKEN_END] = {
    [TOKEN_CLOSE] = "this ')' closes nothing",
    [TOKEN_CLOSE_BRACKET] = "this ']' closes nothing",
    [TOKEN_IN] = "this 'in' has no 'let'",
    [TOKEN_MAPS_TO] = "only a name comes before this, or names in parentheses: '(x, y) => t'",
    [TOKEN_COMMA] = "a ',' stands only in a call 'f(a, b)' or in a list '[a, b]'",
    [TOKEN_EQUALS] =
        ("a definition is written 'f x y = t', in column 1 or after ';' (an assertion is "
         "written 't == u')")};

static void parse_unexpected(Parser *parser, const char *expected) {
    const char *problem =
        parser->token.kind < TOKEN_END ? parse_misplaced[parser->token.kind] : NULL;
    if (problem)
        parser_error(parser, parser->token.start, "%s", problem);
    else
        parser_expected(parser, expected);
}

static ItemKind parse_named_item(Parser *parser) {
    while (parser->token.kind == TOKEN_SEMICOLON) {
        /* After `let a = u;` an in may yet come. */
        parser->reader->unfinished = parser->lets.passed > 0;
        parser_advance(parser);
    }
    if (parser->token.kind == TOKEN_END)
        return ITEM_NONE;
    parser->reader->unfinished = false;
    parser_begin_item(parser);
    if (!token_begins_term(parser->token))
        parse_unexpected(parser, "a term");
    Token next = {.kind = TOKEN_END};
    if (parser->token.kind == TOKEN_NAME)
        next = lexer_token(&parser->lexer, parser->token.end);
    ItemKind kind = ITEM_DEFINITION;
    if (parse_is_import(&parser->lexer, parser->token, next)) {
        kind = ITEM_IMPORT;
        parse_import(parser);
    } else if (heading_is_next(parser)) {
        heading_accept(parser, "def");
        parse_definition(parser);
    } else if (parse_is_unmatched_let(parser)) {
        parser_advance(parser);
        parser->item.sees_itself = heading_accept(parser, "rec");
        parse_definition(parser);
    } else {
        kind = ITEM_TERM;
        parse_term(parser);
    }
    parser_end_item(parser);
    if (kind == ITEM_TERM && parser->token.kind == TOKEN_DOUBLE_EQUALS) {
        kind = ITEM_ASSERTION;
        parse_assertion(parser);
    }
    /* A wrong token in column 1 is an error of the next item, so a stream still returns this one.
     */
    Token end = parser->token;
    if (end.kind != TOKEN_END && end.kind != TOKEN_SEMICOLON && !end.unindented)
        parse_unexpected(parser, "';' or a new line");
    return kind;
}

ItemKind parse_item(Parser *parser) {
    TokenKind first = parser->token.kind;
    parser->lexer.ended = first == TOKEN_END || first == TOKEN_UNCLOSED_COMMENT ||
                          parser->token.end == parser->lexer.size;
    parser->lexer.ended &= first != TOKEN_SEMICOLON;
    return parser->module->syntax == SYNTAX_SEXP ? sexp_item(parser) : parse_named_item(parser);
}

Status parse_module(Reader *reader, uint32_t index) {
    ReaderModule *module = &reader->modules.items[index];
    Parser parser = {0};
    parser_start(&parser, reader, module, 0);
    module->first_definition = (uint32_t)reader->definitions.count;
    for (ItemKind kind; parser.status == STATUS_OK && (kind = parse_item(&parser)) != ITEM_NONE;) {
        if (kind == ITEM_IMPORT)
            parser_check_memory(&parser, ARRAY_PUSH(module->imports, parser.import));
        else if (kind == ITEM_DEFINITION)
            parser_check_memory(&parser, ARRAY_PUSH(reader->definitions, parser.item));
        else if (index == 0 && kind == ITEM_ASSERTION)
            parser_check_memory(&parser, ARRAY_PUSH(reader->assertions, parser.assertion));
        else if (index == 0)
            parser_check_memory(&parser, ARRAY_PUSH(reader->terms, parser.item));
    }
    module->end_definition = (uint32_t)reader->definitions.count;
    reader_progress_end(&parser.in_progress);
    parser_free(&parser);
    return parser.status;
}

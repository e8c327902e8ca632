/* Parses a text as a row of items: imports, definitions and terms. */
#include "frontend/read/syntax/parser.h"
#include "frontend/report.h"

/* A let at the start of an item is a term if an in matches it, and otherwise a definition. */
typedef struct {
    bool found;
    IndexArray offsets; /* of each let that no in matches */
    size_t passed;
} UnmatchedLets;

static void parse_find_unmatched(Parser *parser, UnmatchedLets *lets) {
    lets->found = true;
    Token token = parser->token;
    for (; token.kind != TOKEN_END; token = lexer_token(parser->source, token.end)) {
        if (token_is_bad(token)) {
            parser->token = token;
            parser_expected(parser, "a term");
            return;
        }
        if (token.kind == TOKEN_IN && lets->offsets.count > 0)
            lets->offsets.count--;
        else if (token.kind == TOKEN_LET &&
                 !parser_has_room(parser, ARRAY_PUSH(lets->offsets, token.start)))
            return;
    }
}

static bool parse_is_unmatched_let(Parser *parser, UnmatchedLets *lets) {
    if (parser->token.kind != TOKEN_LET)
        return false;
    if (!lets->found)
        parse_find_unmatched(parser, lets);
    if (lets->passed == lets->offsets.count ||
        lets->offsets.items[lets->passed] != parser->token.start)
        return false;
    lets->passed++;
    return true;
}

static bool parse_is_import(const Parser *parser, Token next) {
    Token token = parser->token;
    return token.kind == TOKEN_NAME && next.kind == TOKEN_STRING &&
           token.end - token.start == strlen("import") &&
           memcmp(parser->source->text + token.start, "import", strlen("import")) == 0;
}

static void parse_import(Parser *parser) {
    parser_advance(parser);
    Token path = lexer_string_contents(parser->source, parser->token);
    parser_has_room(parser,
                    ARRAY_PUSH(parser->module->imports, (ModuleImport){path.start, path.end, 0}));
    parser_advance(parser);
}

static void parse_body(Parser *parser, uint32_t module, bool definition) {
    Reader *reader = parser->reader;
    parser->item = (ReaderItem){.name = NAME_NONE,
                                .module = module,
                                .offset = parser->token.start,
                                .first_use = (uint32_t)reader->uses.count};
    if (definition) {
        if (parser->token.kind == TOKEN_NAME)
            parser->item.name = parser_name(parser);
        else
            parser_expected(parser, "a name to define");
        parser_advance(parser);
        parse_equals(parser);
    }
    parse_term(parser);
    parser->item.end_use = (uint32_t)reader->uses.count;
    if (definition)
        parser_has_room(parser, ARRAY_PUSH(reader->definitions, parser->item));
    else if (module == 0)
        parser_has_room(parser, ARRAY_PUSH(reader->terms, parser->item));
}

static void parse_item_end(Parser *parser) {
    Token token = parser->token;
    if (token.kind == TOKEN_END || token.kind == TOKEN_SEMICOLON ||
        (token.margin && token_begins_term(token)))
        return;
    const char *problem =
        token.kind == TOKEN_CLOSE    ? "this ')' closes nothing"
        : token.kind == TOKEN_IN     ? "this 'in' has no 'let'"
        : token.kind == TOKEN_DOT    ? "only binders come before this, after a '\\' or a 'λ'"
        : token.kind == TOKEN_EQUALS ? "a definition is one name and '=', in column 1 or after "
                                       "';' (a function is defined as 'f = \\x. ...')"
                                     : NULL;
    if (problem)
        parser->status = report_error(parser->source, token.start, "%s", problem);
    else
        parser_expected(parser, "';' or a new line");
}

static void parse_item(Parser *parser, uint32_t module, UnmatchedLets *lets) {
    Token next = lexer_token(parser->source, parser->token.end);
    if (parse_is_import(parser, next)) {
        parse_import(parser);
    } else if (parse_is_unmatched_let(parser, lets)) {
        parser_advance(parser);
        parse_body(parser, module, true);
    } else {
        parse_body(parser, module, parser->token.kind == TOKEN_NAME && next.kind == TOKEN_EQUALS);
    }
    if (parser->status == STATUS_OK)
        parse_item_end(parser);
}

Status parse_module(Reader *reader, uint32_t module, bool nameless) {
    Parser parser = {.reader = reader, .module = &reader->modules.items[module]};
    parser.source = &parser.module->source;
    parser.nameless = nameless;
    UnmatchedLets lets = {0};
    parser.module->first_definition = (uint32_t)reader->definitions.count;
    parser_advance(&parser);
    while (parser.status == STATUS_OK && parser.token.kind != TOKEN_END) {
        /* After `let a = u;` an in may yet come. */
        reader->unfinished = parser.token.kind == TOKEN_SEMICOLON && lets.passed > 0;
        if (parser.token.kind == TOKEN_SEMICOLON)
            parser_advance(&parser);
        else
            parse_item(&parser, module, &lets);
    }
    parser.module->end_definition = (uint32_t)reader->definitions.count;
    ARRAY_FREE(lets.offsets);
    ARRAY_FREE(parser.nests);
    ARRAY_FREE(parser.scope);
    ARRAY_FREE(parser.spelling);
    return parser.status;
}

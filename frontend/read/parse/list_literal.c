/* Opens a construct for each element of a list, and ends them all at its bracket. */
#include "frontend/read/parse/list_literal.h"

/* Emits `cons` or `nil` as the term so far, which must be empty. */
static void list_literal_name(Parser *parser, const char *name, uint32_t offset) {
    Reader *reader = parser->reader;
    parser_variable(parser, parser_intern(parser, name, strlen(name)), offset);
    if (parser->status == STATUS_OK && tree_kind(reader, parser->term) == TREE_USE)
        reader->uses.items[tree_link(reader, parser->term)].in_list = true;
}

static void list_literal_end(Parser *parser, uint32_t offset) {
    list_literal_name(parser, "nil", offset);
    for (bool ended = false; !ended && parser->status == STATUS_OK;) {
        Construct construct = ARRAY_POP(parser->open);
        parser_apply(parser, construct.function);
        ended = construct.kind == IN_LIST;
    }
    parser->enclosing--;
    parser_advance(parser);
}

/* The token begins an element, or ends the list whose `[` is at the offset. */
static void list_literal_next(Parser *parser, uint32_t offset) {
    if (parser->token.kind == TOKEN_CLOSE_BRACKET) {
        list_literal_end(parser, offset);
        return;
    }
    list_literal_name(parser, "cons", offset);
    parser_count(parser, 2); /* the applications to the element and to the rest */
    parser_open(parser, IN_ELEMENT, offset);
}

void list_literal_begin(Parser *parser) {
    uint32_t offset = parser->token.start;
    parser_open(parser, IN_LIST, offset);
    parser->enclosing++;
    parser_advance(parser);
    list_literal_next(parser, offset);
}

void list_literal_element_end(Parser *parser) {
    Construct *element = &ARRAY_LAST(parser->open);
    TokenKind kind = parser->token.kind;
    if (kind == TOKEN_COMMA || kind == TOKEN_CLOSE_BRACKET) {
        parser_apply(parser, element->function);
        element->function = parser->term;
        parser->term = READER_NONE;
        if (kind == TOKEN_COMMA)
            parser_advance(parser);
        list_literal_next(parser, element->offset);
    } else if (kind == TOKEN_EQUALS &&
               lexer_line_end(&parser->lexer, element->offset) > parser->token.start) {
        parser_error(
            parser, parser->token.start,
            "brackets hold a list; the substitution t[x := u] is written 'let x = u in t'");
    } else if (token_is_bad(parser->token) || kind == TOKEN_MAPS_TO || kind == TOKEN_SEMICOLON) {
        parser_expected(parser, "',' or ']'");
    } else {
        parser_unclosed(parser, element->offset);
    }
}

/* Parses one term into a tree, with a stack of its own in place of recursion. */
#include "frontend/read/builder.h"
#include "frontend/read/syntax/parser.h"
#include "frontend/report.h"

static void parser_fail(Parser *parser, Status status) {
    parser->status = status;
    parser->token.kind = TOKEN_END;
}

void parser_advance(Parser *parser) {
    if (parser->status != STATUS_OK)
        return;
    parser->previous_end = parser->token.end;
    parser->token = lexer_token(parser->source, parser->token.end);
}

void parser_expected(Parser *parser, const char *what) {
    if (parser->status != STATUS_OK)
        return;
    const Source *source = parser->source;
    Token token = parser->token;
    parser->reader->unfinished = token.kind == TOKEN_END || token.kind == TOKEN_UNCLOSED_COMMENT;
    int size = token.end - token.start < 80 ? (int)(token.end - token.start) : 80;
    if (token_is_bad(token))
        lexer_report(source, token);
    else if (token.kind == TOKEN_END)
        report_error(source, parser->previous_end, "expected %s, but the input ends", what);
    else
        report_error(source, token.start, "expected %s before '%.*s'", what, size,
                     source->text + token.start);
    parser_fail(parser, STATUS_TROUBLE);
}

bool parser_has_room(Parser *parser, bool condition) {
    if (!condition && parser->status == STATUS_OK)
        parser_fail(parser, report_no_memory());
    return condition && parser->status == STATUS_OK;
}

static uint32_t parser_know(Parser *parser, uint32_t name) {
    bool known = name != NAME_NONE && ARRAY_EXTEND(parser->reader->meanings, (size_t)name + 1);
    return parser_has_room(parser, known) ? name : NAME_NONE;
}

uint32_t parser_name(Parser *parser) {
    const char *text = parser->source->text + parser->token.start;
    size_t size = parser->token.end - parser->token.start;
    if (!parser->token.ascii) {
        if (!parser_has_room(parser, unicode_name(text, size, &parser->spelling)))
            return NAME_NONE;
        text = parser->spelling.items;
        size = parser->spelling.count;
    }
    return parser_know(parser, names_add(&parser->reader->names, text, size));
}

/* Nodes are counted where they begin, so that no stack outgrows the limit. */
static void parser_count(Parser *parser, uint32_t nodes) {
    Reader *reader = parser->reader;
    parser->item.size += nodes;
    reader->written += nodes;
    if ((reader->written > CODE_MAX_NODES || parser->nests.count > CODE_MAX_NODES) &&
        parser->status == STATUS_OK)
        parser_fail(parser, report_too_large(parser->source, parser->token.start));
}

/* The new node becomes the term so far. */
static void parser_emit(Parser *parser, TreeKind kind, uint32_t link) {
    Reader *reader = parser->reader;
    parser->term = (uint32_t)reader->tree.count;
    parser_has_room(parser, reader->tree.count < TREE_MAX_NODES &&
                                ARRAY_PUSH(reader->tree, tree_node(kind, link)));
}

static void parser_apply(Parser *parser, uint32_t function) {
    if (function != READER_NONE)
        parser_emit(parser, TREE_APPLICATION, function);
}

static void parser_open(Parser *parser, NestKind kind, uint32_t offset) {
    parser_has_room(parser, ARRAY_PUSH(parser->nests, (ParserNest){kind, parser->term, {offset}}));
    parser->term = READER_NONE;
}

/* Makes the innermost binder the meaning of its name. */
static void parser_reveal(Parser *parser) {
    parser->reader->meanings.items[ARRAY_LAST(parser->scope).name].binder =
        (uint32_t)parser->scope.count;
}

static void parser_bind(Parser *parser, uint32_t name, bool visible) {
    if (name == NAME_NONE)
        return;
    ParserBinder binder = {name, parser->reader->meanings.items[name].binder & INT32_MAX, 0};
    if (parser_has_room(parser, ARRAY_PUSH(parser->scope, binder)) && visible)
        parser_reveal(parser);
    parser_count(parser, 1);
}

static uint32_t parser_unbind(Parser *parser) {
    ParserBinder binder = ARRAY_POP(parser->scope);
    parser->reader->meanings.items[binder.name].binder = binder.hidden;
    return binder.name;
}

static void parse_use(Parser *parser, uint32_t name) {
    Reader *reader = parser->reader;
    uint32_t *latest = &reader->meanings.items[name].use;
    if (*latest <= parser->item.first_use || *latest > reader->uses.count ||
        reader->uses.items[*latest - 1].name != name) {
        NameUse use = {name, .offset = parser->token.start, .node = (uint32_t)reader->tree.count};
        if (!parser_has_room(parser, ARRAY_PUSH(reader->uses, use)))
            return;
        *latest = (uint32_t)reader->uses.count;
    }
    reader->uses.items[*latest - 1].count++;
    parser->item.size--;
    parser_emit(parser, TREE_USE, *latest - 1);
}

static void parse_index(Parser *parser, uint32_t index) {
    size_t level = parser->scope.count;
    if (index == 0) {
        parser_fail(parser, report_error(parser->source, parser->token.start,
                                         "there is no index 0: indices start from 1"));
    } else if (index <= level) {
        parser_emit(parser, TREE_VARIABLE, (uint32_t)(level - index));
    } else if (index == CODE_MAX_NODES) {
        parser_fail(parser, report_too_large(parser->source, parser->token.start));
    } else if (!parser->reader->options.open) {
        parser_fail(parser, report_error(parser->source, parser->token.start,
                                         "this index has no binder (--open allows that)"));
    } else {
        uint32_t name = nameless_constant(&parser->reader->names, index - level);
        if (parser_know(parser, name) != NAME_NONE)
            parse_use(parser, name);
    }
}

static void parse_variable(Parser *parser) {
    uint32_t function = parser->term;
    parser_count(parser, 1);
    uint32_t name = parser_name(parser);
    if (name == NAME_NONE)
        return;
    uint32_t binder = parser->reader->meanings.items[name].binder;
    uint32_t index = parser->nameless ? reader_digits(parser->reader, name) : READER_NONE;
    if (index != READER_NONE) {
        parse_index(parser, index);
    } else if (binder != 0) {
        parser->scope.items[binder - 1].used = 1;
        parser_emit(parser, TREE_VARIABLE, binder - 1);
    } else {
        parse_use(parser, name);
    }
    parser_apply(parser, function);
    parser_advance(parser);
}

/* Names up to a dot are all binders. Where no dot follows them, only the first is. */
static void parse_binders(Parser *parser) {
    if (parser->token.kind != TOKEN_NAME) {
        parser_expected(parser, token_begins_term(parser->token) && parser->token.kind != TOKEN_LET
                                    ? "a name to bind (indices need --from debruijn)"
                                    : "a name to bind");
        return;
    }
    Token after = parser->token;
    while (after.kind == TOKEN_NAME)
        after = lexer_token(parser->source, after.end);
    do {
        parser_bind(parser, parser_name(parser), true);
        parser_advance(parser);
    } while (after.kind == TOKEN_DOT && parser->token.kind == TOKEN_NAME);
}

static void parse_lambda(Parser *parser) {
    if (parser->term != READER_NONE || parser->nests.count == 0 ||
        ARRAY_LAST(parser->nests).kind != NEST_LAMBDAS)
        parser_open(parser, NEST_LAMBDAS, 0);
    parser_advance(parser);
    size_t level = parser->scope.count;
    if (parser->nameless)
        parser_bind(parser, parser_know(parser, nameless_binder(&parser->reader->names, level)),
                    false);
    else
        parse_binders(parser);
    if (parser->token.kind == TOKEN_DOT)
        parser_advance(parser);
    if (parser->status == STATUS_OK)
        ARRAY_LAST(parser->nests).binders += (uint32_t)(parser->scope.count - level);
}

void parse_equals(Parser *parser) {
    if (parser->token.kind != TOKEN_EQUALS)
        parser_expected(parser, parser->token.kind == TOKEN_NAME
                                    ? "'=' (a function is defined as 'f = \\x. ...')"
                                    : "'='");
    parser_advance(parser);
}

static void parse_let_definition(Parser *parser) {
    if (parser->token.kind != TOKEN_NAME) {
        parser_expected(parser, "a name to define");
        return;
    }
    parser_open(parser, NEST_LET_VALUE, parser->token.start);
    parser->enclosing++;
    parser_count(parser, 1);
    parser_bind(parser, parser_name(parser), parser->reader->options.let != LET_PLAIN);
    parser_advance(parser);
    parse_equals(parser);
}

static void parse_let(Parser *parser) {
    if (parser->nameless)
        parser_expected(parser, "a term without names");
    parser_advance(parser);
    if (parser->token.kind != TOKEN_IN) {
        parse_let_definition(parser);
        return;
    }
    parser_open(parser, NEST_LAMBDAS, 0); /* it defines nothing, but reaches as far */
    parser_advance(parser);
}

static void parse_let_value_end(Parser *parser) {
    if (parser->token.kind != TOKEN_SEMICOLON && parser->token.kind != TOKEN_IN) {
        parser_expected(parser, parser->token.kind == TOKEN_EQUALS
                                    ? "';' between two definitions, and not a name"
                                    : "';' or 'in'");
        return;
    }
    ParserBinder binder = ARRAY_LAST(parser->scope);
    ParserNest *nest = &ARRAY_LAST(parser->nests);
    if (binder.used) {
        ModuleRecursion recursion = {binder.name, nest->offset, binder.hidden != 0};
        parser_has_room(parser, ARRAY_PUSH(parser->module->recursions, recursion));
        parser_count(parser, TREE_FIX_SIZE + 1);
        parser_emit(parser, TREE_ABSTRACTION, binder.name);
    }
    parser_emit(parser, binder.used ? TREE_FIX : TREE_GAP, 0);
    parser_reveal(parser);
    nest->kind = NEST_LET_BODY;
    nest->value = parser->term;
    parser->term = READER_NONE;
    parser->enclosing--;
    if (parser->token.kind == TOKEN_SEMICOLON)
        parser_advance(parser);
    if (parser->token.kind == TOKEN_IN)
        parser_advance(parser);
    else if (parser->token.kind == TOKEN_NAME)
        parse_let_definition(parser);
    else
        parser_expected(parser, "another definition or 'in'");
}

static void parse_parenthesis_end(Parser *parser, uint32_t offset) {
    Token token = parser->token;
    if (token.kind == TOKEN_CLOSE) {
        parser->enclosing--;
        parser_advance(parser);
    } else if (token_is_bad(token) || token.kind == TOKEN_DOT) {
        parser_expected(parser, "')'");
    } else {
        parser->reader->unfinished = token.kind == TOKEN_END;
        parser_fail(parser, report_error(parser->source, offset, "this '(' is never closed"));
        if (token.kind != TOKEN_END)
            report_note(parser->source, token.start, "expected ')' before this");
    }
}

/* The token cannot go on with the term so far, so the innermost nest ends. */
static void parse_nest_end(Parser *parser) {
    ParserNest nest = ARRAY_LAST(parser->nests);
    switch (nest.kind) {
    case NEST_LET_VALUE:
        parse_let_value_end(parser);
        return;
    case NEST_PARENTHESIS:
        parse_parenthesis_end(parser, nest.offset);
        break;
    case NEST_LAMBDAS:
        for (uint32_t i = 0; i < nest.binders; i++)
            parser_emit(parser, TREE_ABSTRACTION, parser_unbind(parser));
        break;
    case NEST_LET_BODY:
        parser_emit(parser, TREE_ABSTRACTION, parser_unbind(parser));
        parser_emit(parser, TREE_LET, nest.value);
        break;
    }
    parser->nests.count--;
    parser_apply(parser, nest.function);
}

static void parse_operand(Parser *parser) {
    parser_count(parser, parser->term != READER_NONE);
    if (parser->token.kind == TOKEN_NAME) {
        parse_variable(parser);
    } else if (parser->token.kind == TOKEN_LAMBDA) {
        parse_lambda(parser);
    } else if (parser->token.kind == TOKEN_LET) {
        parse_let(parser);
    } else {
        parser_open(parser, NEST_PARENTHESIS, parser->token.start);
        parser->enclosing++;
        parser_advance(parser);
    }
}

void parse_term(Parser *parser) {
    parser->term = READER_NONE;
    while (parser->status == STATUS_OK) {
        bool complete = parser->term != READER_NONE;
        bool next_item = complete && parser->token.margin && parser->enclosing == 0;
        if (token_begins_term(parser->token) && !next_item)
            parse_operand(parser);
        else if (!complete)
            parser_expected(parser, "a term");
        else if (parser->nests.count > 0)
            parse_nest_end(parser);
        else
            break;
    }
    parser->item.root = parser->term;
    while (parser->scope.count > 0)
        parser_unbind(parser);
}

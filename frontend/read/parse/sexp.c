/* Every list opens a construct IN_PARENTHESES. If it is a lambda or a let, its binders open
 * further constructs above that one, which end at the list's closing bracket. */
#include "frontend/read/parse/sexp.h"

#include "frontend/read/lex/sexp_lexer.h"
#include "frontend/read/parse/mangle.h"
#include "frontend/read/parse/string_literal.h"

static void sexp_expected(Parser *parser, const char *what) {
    Token token = parser->token;
    int first = token.kind == TOKEN_STRAY ? (unsigned char)parser->lexer.text[token.start] : ' ';
    if (first == '#')
        parser_error(
            parser, token.start,
            "Scheme's '#' values are not read; (import \"prelude.lam\") has true and false");
    else if (first == '\'' || first == '`' || first == ',')
        parser_error(parser, token.start,
                     "there are no quoted data; (import \"prelude.lam\") has nil and cons");
    else
        parser_expected(parser, what);
}

static void sexp_expect(Parser *parser, TokenKind kind, const char *what) {
    if (parser->token.kind != kind)
        sexp_expected(parser, what);
    parser_advance(parser);
}

/* Moves past a name, and returns its number. */
static uint32_t sexp_name(Parser *parser, const char *what) {
    uint32_t name = NAME_NONE;
    if (token_is(&parser->lexer, parser->token, "."))
        parser_error(parser, parser->token.start,
                     "there are no dotted lists, and a function has a fixed number of parameters");
    else if (parser->token.kind == TOKEN_NAME)
        name = parser_name(parser, parser->token);
    mangle_name(parser, name);
    sexp_expect(parser, TOKEN_NAME, what);
    return name;
}

/* Returns the token's text if it could be a keyword, or "" if it is no name or a bound variable. */
static const char *sexp_keyword(Parser *parser) {
    uint32_t name =
        parser->token.kind == TOKEN_NAME ? parser_name(parser, parser->token) : NAME_NONE;
    return name == NAME_NONE || parser->reader->meanings.items[name].binder
               ? ""
               : names_text(&parser->reader->names, name);
}

/* Binds names up to a closing bracket, in the innermost construct. */
static void sexp_parameters(Parser *parser) {
    while (parser->token.kind == TOKEN_NAME) {
        ARRAY_LAST(parser->open).binders++;
        parser_bind(parser, sexp_name(parser, "a name to bind"), true);
    }
    sexp_expect(parser, TOKEN_CLOSE, "a name to bind or ')'");
}

/* Starts the next binding of a let, or else its body. */
static void sexp_binding(Parser *parser, ConstructKind kind) {
    if (parser->token.kind == TOKEN_CLOSE) {
        size_t level = parser->scope.count;
        for (size_t i = parser->open.count; parser->open.items[i - 1].kind == IN_LET_BODY; i--)
            level--;
        for (; level < parser->scope.count; level++)
            parser_make_visible(parser, level);
        parser_advance(parser);
        return;
    }
    sexp_expect(parser, TOKEN_OPEN, "a binding '(name value)'");
    parser_open(parser, kind, 0);
    parser_count(parser, 1);
    parser_bind(parser, sexp_name(parser, "a name to bind"), false);
}

static void sexp_value_end(Parser *parser) {
    ConstructKind kind = ARRAY_LAST(parser->open).kind;
    parser_end_value(parser, TREE_SKIP_LEVEL);
    if (kind == IN_LET_VALUE)
        parser_make_visible(parser, parser->scope.count - 1);
    sexp_expect(parser, TOKEN_CLOSE, "the end of the binding");
    sexp_binding(parser, kind);
}

static void sexp_list(Parser *parser) {
    parser_open(parser, IN_PARENTHESES, parser->token.start);
    parser_advance(parser);
    uint32_t offset = parser->token.start;
    const char *word = sexp_keyword(parser);
    if (strcmp(word, "lambda") == 0 || strcmp(word, "λ") == 0) {
        parser_open(parser, IN_LAMBDAS, 0);
        parser_advance(parser);
        sexp_expect(parser, TOKEN_OPEN, "parameters in parentheses");
        sexp_parameters(parser);
    } else if (strcmp(word, "let") == 0 || strcmp(word, "let*") == 0) {
        parser_open(parser, IN_LAMBDAS, 0); /* so that even (let () t) has one body */
        parser_advance(parser);
        sexp_expect(parser, TOKEN_OPEN, "bindings in parentheses (for a named let, use define)");
        sexp_binding(parser, word[3] == '*' ? IN_LET_VALUE : IN_PARALLEL_VALUE);
    } else if (strcmp(word, "define") == 0) {
        parser_error(parser, offset, "a define is read only at the top level; use let here");
    } else if (strcmp(word, "letrec") == 0 || strcmp(word, "letrec*") == 0) {
        parser_error(parser, offset, "letrec is not read; a define at the top level may recurse");
    }
}

static void sexp_list_end(Parser *parser) {
    Construct construct = ARRAY_POP(parser->open);
    char open = parser->lexer.text[construct.offset];
    int close = parser->token.kind == TOKEN_CLOSE
                    ? (unsigned char)parser->lexer.text[parser->token.start]
                    : ' ';
    if (close == ' ' || (open == '[') != (close == ']') || (open == '{') != (close == '}'))
        parser_unclosed(parser, construct.offset);
    parser_apply(parser, construct.function);
    parser_advance(parser);
}

static void sexp_operand(Parser *parser) {
    Token token = parser->token;
    parser_count(parser, parser->term != READER_NONE);
    if (token.kind == TOKEN_OPEN)
        sexp_list(parser);
    else if (token.kind == TOKEN_STRING)
        string_literal_parse(parser);
    else
        parser_variable(parser, sexp_name(parser, "a term"), token.start);
}

/* Goes on until a term is complete, and no construct is left. */
static void sexp_term(Parser *parser) {
    while (parser->status == STATUS_OK && (parser->term == READER_NONE || parser->open.count)) {
        bool ends = parser->token.kind == TOKEN_CLOSE || parser->token.kind == TOKEN_END;
        if (parser->term == READER_NONE) {
            sexp_operand(parser);
            continue;
        }
        ConstructKind kind = ARRAY_LAST(parser->open).kind;
        if (kind == IN_LET_VALUE || kind == IN_PARALLEL_VALUE)
            sexp_value_end(parser);
        else if (kind != IN_PARENTHESES && !ends)
            sexp_expected(parser, "')', as a body is one expression,");
        else if (kind != IN_PARENTHESES)
            parser_end_binders(parser);
        else if (ends)
            sexp_list_end(parser);
        else
            sexp_operand(parser);
    }
}

/* (define f t), (define (f x) t), or (define ((f x) y) t). */
static void sexp_define(Parser *parser) {
    parser_open(parser, IN_PARENTHESES, parser->token.start);
    parser_open(parser, IN_LAMBDAS, 0);
    parser_advance(parser);
    parser_advance(parser);
    size_t lists = 0;
    for (; parser->token.kind == TOKEN_OPEN; lists++)
        parser_advance(parser);
    parser->item.offset = parser->token.start;
    parser->item.name = sexp_name(parser, "a name to define");
    for (; lists > 0; lists--)
        sexp_parameters(parser);
}

static void sexp_import(Parser *parser) {
    parser_advance(parser);
    parser_advance(parser);
    Token path = lexer_path(&parser->lexer, &parser->token);
    parser->import = (ModuleImport){path.start, path.end, 0};
    sexp_expect(parser, TOKEN_STRING, "a path");
    sexp_expect(parser, TOKEN_CLOSE, "')'");
}

ItemKind sexp_item(Parser *parser) {
    Lexer *lexer = &parser->lexer;
    if (parser->token.kind == TOKEN_END)
        return ITEM_NONE;
    parser_begin_item(parser);
    Token head = {.kind = TOKEN_END};
    if (parser->token.kind == TOKEN_OPEN)
        head = sexp_lexer_token(lexer, parser->token.end);
    ItemKind kind = token_is(lexer, head, "define") ? ITEM_DEFINITION : ITEM_TERM;
    if ((token_is(lexer, head, "import") || token_is(lexer, head, "require")) &&
        sexp_lexer_token(lexer, head.end).kind == TOKEN_STRING)
        kind = ITEM_IMPORT;
    if (kind == ITEM_DEFINITION)
        sexp_define(parser);
    if (kind == ITEM_IMPORT)
        sexp_import(parser);
    else
        sexp_term(parser);
    parser_end_item(parser);
    lexer->ended &= parser->status != STATUS_OK; /* nothing that follows an item can change it */
    return kind;
}

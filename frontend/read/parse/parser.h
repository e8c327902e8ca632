/* What the parsers of the syntaxes share: the trees that they build, and the names in scope.
 *
 *   parse.c         items, in every syntax but sexp
 *   parse_term.c    their terms, with parse_lambda.c for the ways to write an abstraction,
 *                   and fast_path_parse.c as a short way
 *   letters.c       words cut into one-letter names
 *   sexp.c          Scheme's items and terms
 */
#ifndef LAMC_FRONTEND_READ_PARSE_PARSER_H
#define LAMC_FRONTEND_READ_PARSE_PARSER_H

#include "frontend/read/common/reader.h"
#include "frontend/read/lex/lexer.h"

typedef enum {
    IN_PARENTHESES,
    IN_BRACKETS,
    IN_LAMBDAS,
    IN_LET_VALUE,
    IN_PARALLEL_VALUE, /* of a let whose values do not see each other */
    IN_LET_BODY
} ConstructKind;

/* A construct that has begun and not ended. */
typedef struct {
    ConstructKind kind;
    uint32_t function; /* what it is an argument of, or READER_NONE */
    union {
        uint32_t offset;  /* of a parenthesis or a bracket, or of the name that a let defines */
        uint32_t binders; /* of a row of lambdas */
        uint32_t value;   /* for a let's body */
    };
} Construct;

typedef struct {
    uint32_t name;
    unsigned hidden : 31; /* the name's binder outside this one */
    unsigned used : 1;
} ParserBinder;

/* A let that no in matches, and about how many terms start before it. */
typedef struct {
    uint32_t offset;
    int32_t terms;
} ParserLet;

/* The first failure is reported and kept in status. After it the token is TOKEN_END for ever. */
typedef struct {
    Reader *reader;
    ReaderModule *module;
    const Source *source;
    Lexer lexer;
    bool nameless; /* de Bruijn's notation */
    Status status;
    Token token;
    uint32_t previous_end;
    ReaderItem item;
    ModuleImport import;
    uint32_t term;     /* the application so far in the innermost construct, or READER_NONE */
    size_t enclosing;  /* how many open are parentheses or values, where layout means nothing */
    size_t checkpoint; /* the number of nodes at which to look at the limit, and show progress */
    bool in_progress;
    uint32_t no_lambda_until; /* no word before this offset starts an abstraction */
    struct {
        uint32_t level, offset; /* plus 1 */
    } latex_binder;             /* the latest \lambda that was read as a name */
    ARRAY(Construct) open;
    ARRAY(ParserBinder) scope;
    TextBuffer scratch;
    struct {
        bool found;
        ARRAY(ParserLet) unmatched;
        size_t passed;
        int32_t terms;
    } lets;
} Parser;

typedef enum { ITEM_NONE, ITEM_TERM, ITEM_DEFINITION, ITEM_IMPORT } ItemKind;

/* A parser is all zeros at first. It can be started again, between two items of any module. */
void parser_start(Parser *parser, Reader *reader, ReaderModule *module, size_t offset);
void parser_free(Parser *parser);

/* Parses the next item, from item.offset to previous_end, into the item or the import. Of a partial
 * source the result, or the failure, holds only if the lexer has not ended. */
ItemKind parse_item(Parser *parser);
ItemKind sexp_item(Parser *parser);

void parser_begin_item(Parser *parser);
void parser_end_item(Parser *parser);

/* ---- Tokens and failures ---- */

Token sexp_lexer_token(Lexer *lexer, size_t offset);

/* For every syntax but sexp. */
void parser_advance(Parser *parser);

void parser_fail(Parser *parser, Status status);
void parser_error(Parser *parser, size_t offset, const char *message);

/* Says "expected WHAT" at the token, or what is wrong with the token itself. */
void parser_expected(Parser *parser, const char *what);

/* Says that the token does not close what opened at an offset. */
void parser_unclosed(Parser *parser, uint32_t offset);

/* Keeps a warning until the module has been found free of errors. */
void parser_warn(Parser *parser, size_t offset, const char *message);

void parser_no_memory(Parser *parser);

/* Fails for lack of memory unless the condition holds. Gives whether all is well so far. */
static inline bool parser_check_memory(Parser *parser, bool condition) {
    if (!condition)
        parser_no_memory(parser);
    return condition && parser->status == STATUS_OK;
}

/* ---- Names: each number is NAME_NONE after a failure ---- */

/* The normalized text of a name's token, until the next call; NULL after a failure. */
const char *parser_name_text(Parser *parser, Token token, size_t *size);

uint32_t parser_register(Parser *parser, uint32_t name);
uint32_t parser_intern(Parser *parser, const char *text, size_t size);
uint32_t parser_long_name(Parser *parser, Token token);

static inline uint32_t parser_letter(Parser *parser, char letter) {
    uint32_t known = parser->reader->letters[(unsigned char)letter];
    return known ? known - 1 : parser_intern(parser, &letter, 1);
}

static inline uint32_t parser_name(Parser *parser, Token token) {
    return token.end - token.start == 1 ? parser_letter(parser, parser->lexer.text[token.start])
                                        : parser_long_name(parser, token);
}

/* Finds the name that tables have for one that the named syntax cannot hold. */
void mangle_name(Parser *parser, uint32_t name);

/* ---- Trees ---- */

void parser_check_size(Parser *parser);

/* Nodes are counted where they begin, so that no stack outgrows the limit. */
static inline void parser_count(Parser *parser, uint32_t nodes) {
    parser->item.size += nodes;
    parser->reader->written += nodes;
    if (parser->reader->written > parser->checkpoint)
        parser_check_size(parser);
}

/* The new node becomes the term so far. */
static inline void parser_emit(Parser *parser, TreeKind kind, uint32_t link) {
    Reader *reader = parser->reader;
    parser->term = (uint32_t)reader->tree.count;
    if (reader->tree.count >= TREE_MAX_NODES || !ARRAY_PUSH(reader->tree, tree_node(kind, link)))
        parser_no_memory(parser);
}

static inline void parser_apply(Parser *parser, uint32_t function) {
    if (function != READER_NONE)
        parser_emit(parser, TREE_APPLICATION, function);
}

static inline void parser_open(Parser *parser, ConstructKind kind, uint32_t offset) {
    if (parser->open.count > CODE_MAX_NODES)
        parser_check_size(parser);
    else if (!ARRAY_PUSH(parser->open, (Construct){kind, parser->term, {offset}}))
        parser_no_memory(parser);
    parser->term = READER_NONE;
}

/* Makes the binder at a level the meaning of its name. */
static inline void parser_make_visible(Parser *parser, size_t level) {
    parser->reader->meanings.items[parser->scope.items[level].name].binder = (uint32_t)level + 1;
}

void parser_bind(Parser *parser, uint32_t name, bool visible);

/* Ends the innermost binder, and makes the term so far the body of its abstraction. */
void parser_abstract(Parser *parser);

/* Ends the innermost construct, which is a row of lambdas or the body of a let. */
void parser_end_binders(Parser *parser);

/* Each makes a leaf, and applies the term so far to it. The caller counts the application. */
void parser_variable(Parser *parser, uint32_t name, uint32_t offset);
void string_literal_parse(Parser *parser, Token token);
void letters_variables(Parser *parser, Token token);

/* A name that the item does not bind. */
void parser_use(Parser *parser, uint32_t name, uint32_t offset);

/* ---- The named syntax ---- */

/* Moves past the = that follows a defined name. */
void parse_equals(Parser *parser);

/* Parses as far as a term goes. */
void parse_term(Parser *parser);

/* Parses as far as the text is plain, which may be not at all. The token goes on with the term. */
void fast_path_parse(Parser *parser);

/* Each parses an abstraction up to its body. The last two give false if none starts at the token,
 * which is a name or a '('. */
void parse_lambda(Parser *parser);
void parse_lambda_arrow(Parser *parser, Token name);
bool parse_lambda_keyword(Parser *parser);
bool parse_lambda_parameters(Parser *parser);

void letters_binders(Parser *parser, Token token);

/* Each keeps a warning if what was just parsed is probably not what was meant. */
void doubt_dotless_binder(Parser *parser, Token binder);
void doubt_glued_binder(Parser *parser, Token binder, Token dot);
void doubt_hash(Parser *parser, uint32_t offset);
void doubt_spaced_call(Parser *parser, uint32_t offset);

#endif

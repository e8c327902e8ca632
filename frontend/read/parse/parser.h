/* The state of the parser, and the operations from which every notation is built.
 *
 * The parser does not recurse, so that a term may be nested to any depth. It has `term`, the
 * application that it has read so far, and `open`, a stack of the constructs that have begun and
 * not ended. Opening a construct saves the term so far and starts an empty one. Ending it
 * applies the saved term to the result. In `f (\x.x y) z`:
 *
 *     after         open                              term
 *     f                                               f
 *     (             parentheses, saving f
 *     \x.           parentheses, saving f; lambdas
 *     x y           parentheses, saving f; lambdas    x y
 *     )                                               f (\x.x y)
 *
 * Trees are in postfix order, so a node is emitted when its construct ends.
 *
 * Only the first failure is reported. After it the token is TOKEN_END for good, so callers need
 * not check after each step.
 */
#ifndef LAMC_FRONTEND_READ_PARSE_PARSER_H
#define LAMC_FRONTEND_READ_PARSE_PARSER_H

#include "frontend/read/common/reader.h"
#include "frontend/read/lex/lexer.h"

typedef enum {
    IN_PARENTHESES,
    IN_BRACKETS, /* [t] is an abstraction under --from debruijn0 */
    IN_LIST,
    IN_ELEMENT, /* of a list: see list_literal.h */
    IN_LAMBDAS,
    IN_LET_VALUE,
    IN_REC_VALUE,      /* of a `let rec` */
    IN_PARALLEL_VALUE, /* of Scheme's let, whose values do not see each other */
    IN_LET_BODY
} ConstructKind;

/* A construct that has begun and not ended. */
typedef struct {
    ConstructKind kind;
    uint32_t function; /* the term that it is an argument of, or READER_NONE */
    union {
        uint32_t offset;  /* of a parenthesis or a bracket, or of the name that a let defines */
        uint32_t binders; /* how many a row of lambdas has */
        uint32_t value;   /* for a let's body: the root of the let's value */
    };
} Construct;

typedef struct {
    uint32_t name;
    unsigned hidden : 31; /* what NameMeaning.binder was before this binder */
    unsigned used : 1;
} ParserBinder;

/* A let for which the text has no `in`, so that it is a definition and not the start of a term.
 *
 * On a pipe the text is not all there, and the `in` may yet come. The parser waits for it until
 * many terms have followed the let. It counts those without parsing them, by keeping a running
 * count of the ends of items, less one for each `=`. In
 *
 *     let a = 1
 *     a a
 *     a
 *
 * the count is 0 at the let and 2 at the end of the text, so two terms follow the let. */
typedef struct {
    uint32_t offset;
    int32_t terms; /* the running count at the let */
} ParserLet;

/* A new parser is all zeros. Its owner calls parser_free. */
typedef struct {
    Reader *reader;
    ReaderModule *module;
    const Source *source;
    Lexer lexer;
    bool nameless; /* de Bruijn's notation */
    Status status;
    Token token;
    uint32_t previous_end; /* of the token before */
    ReaderItem item;
    ReaderAssertion assertion;
    ModuleImport import;
    uint32_t term;     /* the application so far in the innermost construct, or READER_NONE */
    size_t enclosing;  /* open brackets and let values; in them, column 1 starts no item */
    size_t checkpoint; /* the count of nodes at which to check the limit and show progress */
    bool in_progress;  /* for reader_progress */
    uint32_t no_lambda_until; /* no word before this offset starts an abstraction */
    /* The latest \lambda that was read as a binder: its level plus 1, or 0, and its offset. */
    struct {
        uint32_t level, offset;
    } latex_binder;
    uint32_t lambda_colon; /* the end of the item's latest `lambda x:`, or 0 */
    struct {
        uint32_t count, offset;
    } brackets; /* the item's abstractions that are written [t], and where the first is */
    ARRAY(Construct) open;
    ARRAY(ParserBinder) scope; /* by level */
    TextBuffer scratch;        /* for a normalized name, or the bytes of a string */
    struct {
        bool found; /* the text has been searched, and the other fields are set */
        ARRAY(ParserLet) unmatched;
        size_t passed; /* how many of those have been parsed */
        int32_t terms; /* the running count at the end of the text */
    } lets; /* for parse.c, which tells a let that is a term from one that is a definition */
} Parser;

typedef enum { ITEM_NONE, ITEM_TERM, ITEM_DEFINITION, ITEM_IMPORT, ITEM_ASSERTION } ItemKind;

/* Starts a parser, new or used, at an offset that is between two items of a module. */
void parser_start(Parser *parser, Reader *reader, ReaderModule *module, size_t offset);
void parser_free(Parser *parser);

void parser_begin_item(Parser *parser);
void parser_end_item(Parser *parser);

/* ---- Tokens and failures ---- */

/* Moves to the next token. */
void parser_advance(Parser *parser);

/* parser_fail records a failure that has been reported. parser_error reports one as well. */
void parser_fail(Parser *parser, Status status);
void parser_error(Parser *parser, size_t offset, const char *format, ...) REPORT_FORMAT(3);

/* Reports "expected WHAT" at the token, or what is wrong with the token if it is a bad one. */
void parser_expected(Parser *parser, const char *what);

/* Reports that the token does not close the bracket that opened at an offset. */
void parser_unclosed(Parser *parser, uint32_t offset);

/* Notes a warning, for advice/ to give if the module parses. */
void parser_warn(Parser *parser, size_t offset, const char *format, ...) REPORT_FORMAT(3);

void parser_no_memory(Parser *parser);

/* Fails for lack of memory unless the condition holds. Returns whether all is well so far. */
static inline bool parser_check_memory(Parser *parser, bool condition) {
    if (!condition)
        parser_no_memory(parser);
    return condition && parser->status == STATUS_OK;
}

/* ---- Names: each number is NAME_NONE after a failure ---- */

/* Returns the normalized text of a name, which lives until the next call; or NULL after a
 * failure. */
const char *parser_name_text(Parser *parser, Token token, size_t *size);

/* Gives a name, which may be NAME_NONE from a lack of memory, its entry in Reader.meanings. */
uint32_t parser_register(Parser *parser, uint32_t name);

/* Each returns the number of a name, which is registered. */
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

/* ---- Trees ---- */

/* Fails if the input has become too large, and otherwise shows progress. */
void parser_check_size(Parser *parser);

/* Adds to the item's size in code nodes. The count must be exact, as the expander relies on it.
 * Nodes are counted where they begin, so that no stack outgrows the limit. */
static inline void parser_count(Parser *parser, uint32_t nodes) {
    parser->item.size += nodes;
    parser->reader->written += nodes;
    if (parser->reader->written > parser->checkpoint)
        parser_check_size(parser);
}

/* Appends a node to the tree. It becomes the term so far. */
static inline void parser_emit(Parser *parser, TreeKind kind, uint32_t link) {
    Reader *reader = parser->reader;
    parser->term = (uint32_t)reader->tree.count;
    if (reader->tree.count >= TREE_MAX_NODES || !ARRAY_PUSH(reader->tree, tree_node(kind, link)))
        parser_no_memory(parser);
}

/* Applies a function, unless it is READER_NONE, to the term so far. The caller counts the node. */
static inline void parser_apply(Parser *parser, uint32_t function) {
    if (function != READER_NONE)
        parser_emit(parser, TREE_APPLICATION, function);
}

/* Opens a construct, which saves the term so far. */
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

/* Adds a binder, and counts its abstraction. If it is not visible, the name keeps its meaning
 * for now. */
void parser_bind(Parser *parser, uint32_t name, bool visible);

/* The term so far is the value of the innermost let, which goes on with its body. The kind is
 * TREE_FIX for a recursive value, and otherwise TREE_SKIP_LEVEL. */
void parser_end_value(Parser *parser, TreeKind kind);

/* Ends the innermost binder, and makes the term so far the body of its abstraction. */
void parser_abstract(Parser *parser);

/* Ends the innermost construct, which is a row of lambdas or the body of a let. */
void parser_end_binders(Parser *parser);

/* Applies the term so far to a variable, bound or not. The caller counts the application. */
void parser_variable(Parser *parser, uint32_t name, uint32_t offset);

/* Emits an occurrence of a name that the item does not bind. */
void parser_use(Parser *parser, uint32_t name, uint32_t offset);

#endif

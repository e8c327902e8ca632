/* What the parser of items (parse.c) and the parser of terms (parse_term.c) share. */
#ifndef LAMC_FRONTEND_PARSER_H
#define LAMC_FRONTEND_PARSER_H

#include "frontend/read/reader.h"
#include "frontend/read/syntax/lexer.h"

typedef enum { NEST_PARENTHESIS, NEST_LAMBDAS, NEST_LET_VALUE, NEST_LET_BODY } NestKind;

/* A construct that has begun and not ended. */
typedef struct {
    NestKind kind;
    uint32_t function; /* what it is an argument of, or READER_NONE */
    union {
        uint32_t offset;  /* of a parenthesis, or of the name that a let defines */
        uint32_t binders; /* of a row of lambdas */
        uint32_t value;   /* for a let's body */
    };
} ParserNest;

typedef struct {
    uint32_t name;
    unsigned hidden : 31; /* the name's binder outside this one */
    unsigned used : 1;
} ParserBinder;

/* The first failure is reported and kept in status. After it the token is TOKEN_END for ever. */
typedef struct {
    Reader *reader;
    ReaderModule *module;
    const Source *source;
    bool nameless; /* de Bruijn's notation */
    Status status;
    Token token;
    uint32_t previous_end;
    ReaderItem item;
    uint32_t term;    /* the application so far in the innermost nest, or READER_NONE */
    size_t enclosing; /* how many nests are parentheses or values, where layout means nothing */
    ARRAY(ParserNest) nests;
    ARRAY(ParserBinder) scope;
    TextBuffer spelling;
} Parser;

void parser_advance(Parser *parser);

/* Says "expected WHAT" at the token, or what is wrong with the token itself. */
void parser_expected(Parser *parser, const char *what);

/* Fails for lack of memory unless the condition holds. Gives whether all is well so far. */
bool parser_has_room(Parser *parser, bool condition);

/* The number of the name that the token is, or NAME_NONE after a failure. */
uint32_t parser_name(Parser *parser);

/* Moves past the = that follows a defined name. */
void parse_equals(Parser *parser);

/* Parses as far as a term goes, into the item. */
void parse_term(Parser *parser);

#endif

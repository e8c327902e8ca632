/* The loop at the end of this file does one of two things with each token. If the token can
 * begin an operand, parse_operand reads a leaf or opens a construct. Otherwise
 * parse_construct_end ends the innermost construct, or moves on to its next part. parser.h shows
 * an example.
 *
 * To add a notation:
 *
 *   1. Give its tokens kinds in lex/lexer.h. One that begins a term goes before TOKEN_LET.
 *   2. In parse_operand, open a construct of a new ConstructKind. If it has an explicit end, as
 *      parentheses do, count it in parser->enclosing.
 *   3. In parse_construct_end, emit its nodes and apply the saved function to them.
 *   4. Give parser_count the exact number of code nodes that the notation expands to.
 *
 * A notation that is built from the existing tree nodes needs no change in any later stage. A
 * new TreeKind needs a case in expand/, and a fourth bit in TreeNode. The fast path leaves to
 * this file whatever it does not know.
 */
#include "frontend/read/parse/parse_term.h"

#include "frontend/read/common/builder.h"
#include "frontend/read/parse/fast_path.h"
#include "frontend/read/parse/heading.h"
#include "frontend/read/parse/indices.h"
#include "frontend/read/parse/letters.h"
#include "frontend/read/parse/list_literal.h"
#include "frontend/read/parse/parse_lambda.h"
#include "frontend/read/parse/string_literal.h"

/* A name is a variable, unless it starts an abstraction such as `fun x => t` or `x => t`. */
static void parse_name(Parser *parser) {
    Token token = parser->token;
    if (token.end - token.start > 1 && parse_lambda_keyword(parser))
        return;
    parser_advance(parser);
    if (parser->token.kind == TOKEN_MAPS_TO) {
        parse_lambda_binder(parser, token);
        parser_advance(parser);
    } else if (parser->module->syntax == SYNTAX_LETTERS) {
        letters_variables(parser, token);
    } else {
        parser_variable(parser, parser_name(parser, token), token.start);
    }
    const char *after = parser->lexer.text + token.end;
    if (token.end + 1 < parser->lexer.size && after[0] == '#' &&
        lexer_is_ascii_letter((unsigned char)after[1]))
        parser_warn(parser, token.end,
                    "this '#' starts a comment, and is not part of the name; put a space before "
                    "a comment, and '_' in a name");
}

/* Parses the heading of a definition, and opens the construct for its value. */
static void parse_let_definition(Parser *parser) {
    parser->enclosing++;
    bool rec = heading_accept(parser, "rec");
    parser_open(parser, rec ? IN_REC_VALUE : IN_LET_VALUE, parser->token.start);
    parser_count(parser, 1);
    parser_bind(parser, heading_name(parser), rec || parser->reader->options.let != LET_PLAIN);
    heading_parameters(parser);
}

static void parse_let(Parser *parser) {
    if (parser->nameless)
        parser_expected(parser, "a term without names");
    parser_advance(parser);
    if (parser->token.kind != TOKEN_IN) {
        parse_let_definition(parser);
        return;
    }
    parser_open(parser, IN_LAMBDAS, 0); /* `let in t` is a row of no lambdas */
    parser_advance(parser);
}

/* `let x = u in t` is (\x.t) u, or (\x.t) (FIX (\x.u)) if u uses x. Each further definition
 * after a semicolon is a let within the body. */
static void parse_let_value_end(Parser *parser) {
    if (parser->token.kind != TOKEN_SEMICOLON && parser->token.kind != TOKEN_IN) {
        parser_expected(parser, parser->token.kind == TOKEN_EQUALS
                                    ? "';' between two definitions, and not a name"
                                    : "';' or 'in'");
        return;
    }
    ParserBinder binder = ARRAY_LAST(parser->scope);
    if (binder.used && ARRAY_LAST(parser->open).kind == IN_LET_VALUE) {
        ModuleRecursion recursion = {binder.name, ARRAY_LAST(parser->open).offset,
                                     binder.hidden != 0};
        parser_check_memory(parser, ARRAY_PUSH(parser->module->recursions, recursion));
    }
    if (binder.used) {
        parser_count(parser, TREE_FIX_SIZE + 1);
        parser_emit(parser, TREE_ABSTRACTION, binder.name);
    }
    parser_end_value(parser, binder.used ? TREE_FIX : TREE_SKIP_LEVEL);
    parser_make_visible(parser, parser->scope.count - 1);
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

/* At the comma of f(a, b), the saved function becomes f a, and a new argument starts. */
static void parse_argument_end(Parser *parser) {
    Construct *construct = &ARRAY_LAST(parser->open);
    if (construct->function == READER_NONE) {
        parser_error(parser, parser->token.start,
                     "there are no tuples: a ',' stands in a call 'f(a, b)' or in '(x, y) => t'");
        return;
    }
    const ReaderModule *module = parser->module;
    if (parser->lexer.text[construct->offset - 1] == ' ' &&
        (module->warnings.count == 0 || ARRAY_LAST(module->warnings).offset != construct->offset))
        parser_warn(parser, construct->offset,
                    "these are arguments, and not a tuple; write 'f(a, b)' or 'f a b' for a call");
    parser_count(parser, 1);
    parser_apply(parser, construct->function);
    construct->function = parser->term;
    parser->term = READER_NONE;
    parser_advance(parser);
}

static void parse_parenthesis_end(Parser *parser) {
    Construct construct = ARRAY_LAST(parser->open);
    TokenKind kind = parser->token.kind;
    bool bracket = construct.kind == IN_BRACKETS;
    if (kind == (bracket ? TOKEN_CLOSE_BRACKET : TOKEN_CLOSE)) {
        if (bracket)
            parser_abstract(parser);
        parser->enclosing--;
        parser->open.count--;
        parser_apply(parser, construct.function);
        parser_advance(parser);
    } else if (kind == TOKEN_COMMA && bracket) {
        parser_error(parser, parser->token.start,
                     "with indices there are no lists, and '[t]' is an abstraction");
    } else if (kind == TOKEN_COMMA) {
        parse_argument_end(parser);
    } else if (token_is_bad(parser->token) || kind == TOKEN_MAPS_TO) {
        parser_expected(parser, bracket ? "']'" : "')'");
    } else {
        parser_unclosed(parser, construct.offset);
    }
}

/* The token cannot continue the term so far, so the innermost construct gets to deal with it. */
static void parse_construct_end(Parser *parser) {
    ConstructKind kind = ARRAY_LAST(parser->open).kind;
    if (kind == IN_PARENTHESES || kind == IN_BRACKETS)
        parse_parenthesis_end(parser);
    else if (kind == IN_ELEMENT)
        list_literal_element_end(parser);
    else if (kind == IN_LET_VALUE || kind == IN_REC_VALUE)
        parse_let_value_end(parser);
    else
        parser_end_binders(parser);
}

/* A quick test before looking ahead for `(x, y) =>`. The first bytes rule out most parentheses. */
static bool parse_may_be_parameters(const Parser *parser) {
    if (parser->nameless || parser->lexer.size - parser->token.end < 3)
        return !parser->nameless;
    const char *text = parser->lexer.text + parser->token.end;
    return text[0] != '(' && (text[0] != '\\' || parser->lexer.latex) &&
           (text[1] != ' ' || text[0] == ' ' ||
            (text[2] != '(' && !lexer_is_ascii_letter((unsigned char)text[2])));
}

static void parse_parenthesis(Parser *parser) {
    if (parse_may_be_parameters(parser) && parse_lambda_parameters(parser))
        return;
    parser_open(parser, IN_PARENTHESES, parser->token.start);
    parser->enclosing++;
    parser_advance(parser);
}

/* Opens the abstraction [t], which only --from debruijn0 has. */
static void parse_bracket(Parser *parser) {
    uint32_t offset = parser->token.start;
    if (parser->module->syntax != SYNTAX_DEBRUIJN0)
        parser_error(parser, offset,
                     "unexpected '['; terms are grouped with parentheses, and with indices there "
                     "are no lists");
    if (parser->brackets.count++ == 0)
        parser->brackets.offset = offset;
    parser_open(parser, IN_BRACKETS, offset);
    parser_bind(parser, parser_letter(parser, nameless_letter(parser->scope.count)), false);
    parser->enclosing++;
    parser_advance(parser);
}

/* Reads a leaf, or the start of a construct, and counts the application of the term so far to
 * it. */
static void parse_operand(Parser *parser) {
    TokenKind kind = parser->token.kind;
    if (parser->term != READER_NONE)
        parser_count(parser, 1);
    if (kind == TOKEN_NAME && parser->nameless) {
        indices_parse(parser);
    } else if (kind == TOKEN_NAME) {
        parse_name(parser);
    } else if (kind == TOKEN_OPEN) {
        parse_parenthesis(parser);
    } else if (kind == TOKEN_BRACKET && parser->nameless) {
        parse_bracket(parser);
    } else if (kind == TOKEN_BRACKET) {
        list_literal_begin(parser);
    } else if (kind == TOKEN_LET) {
        parse_let(parser);
    } else if (kind == TOKEN_STRING) {
        string_literal_parse(parser);
    } else {
        parse_lambda(parser);
    }
}

/* A term that has lambdas does not need brackets for its abstractions, so it probably has them for
 * grouping. Its tree starts at the given node. */
static void parse_warn_of_brackets(Parser *parser, size_t first) {
    size_t abstractions = 0;
    for (size_t node = first; node < parser->reader->tree.count; node++)
        abstractions += tree_kind(parser->reader, (uint32_t)node) == TREE_ABSTRACTION;
    if (abstractions > parser->brackets.count)
        parser_warn(
            parser, parser->brackets.offset,
            "this '[' is an abstraction, like a lambda; terms are grouped with parentheses");
}

void parse_term(Parser *parser) {
    size_t first = parser->reader->tree.count;
    while (parser->status == STATUS_OK) {
        bool complete = parser->term != READER_NONE;
        bool next_item = parser->token.unindented && complete && parser->enclosing == 0;
        if (token_begins_term(parser->token) && !next_item) {
            uint32_t start = parser->token.start;
            fast_path_parse(parser);
            if (parser->token.start == start && parser->status == STATUS_OK)
                parse_operand(parser);
        } else if (!complete) {
            parser_expected(parser, "a term");
        } else if (parser->token.kind == TOKEN_DOT && !next_item) {
            parse_lambda_stray_dot(parser);
        } else if (parser->open.count > 0) {
            parse_construct_end(parser);
        } else {
            break;
        }
    }
    if (parser->brackets.count > 0)
        parse_warn_of_brackets(parser, first);
}

/* A short way through the text that programs write: parentheses, and lambdas and bound variables of
 * one character. It does just what parse_term.c would, but from the bytes and in registers, and
 * stops before anything that is in any way unusual, a full array included. */
#include "frontend/read/builder.h"
#include "frontend/read/syntax/parser.h"

/* The bytes that a step looks at, and the most that it reads before the nodes are counted. */
enum { PLAIN_REACH = 5, PLAIN_STRETCH = 1 << 16 };

typedef struct {
    Parser *parser;
    NameMeaning *meanings;
    TreeNode *tree;
    ParserNest *nests;
    ParserBinder *scope;
    uint32_t nodes, node_room, depth, level;
    uint32_t term, counted;
} Plain;

enum { PLAIN_LETTER = 1, PLAIN_OPENS = 2 };

#define PLAIN_26(c)                                                                                \
    [c] = 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1

/* 0xCE starts a λ or a Greek letter. */
static const uint8_t plain_classes[256] = {
    PLAIN_26('a'), PLAIN_26('A'), ['('] = PLAIN_OPENS, ['\\'] = PLAIN_OPENS, [0xCE] = PLAIN_OPENS};

static inline void plain_emit(Plain *plain, TreeKind kind, uint32_t link) {
    plain->tree[plain->term = plain->nodes++] = tree_node(kind, link);
}

static inline void plain_apply(Plain *plain, uint32_t function) {
    if (function != READER_NONE)
        plain_emit(plain, TREE_APPLICATION, function);
}

static inline bool plain_open(Plain *plain, NestKind kind, uint32_t offset) {
    if (plain->depth == plain->parser->nests.capacity)
        return false;
    plain->counted += plain->term != READER_NONE;
    plain->nests[plain->depth++] = (ParserNest){kind, plain->term, {offset}};
    plain->term = READER_NONE;
    return true;
}

/* Gives how many bytes it took, as do those below. The text is what follows the lambda. */
static inline uint32_t plain_lambda(Plain *plain, const uint8_t *text, bool nameless) {
    if (nameless ? plain_classes[text[0]] != PLAIN_OPENS && text[0] - (unsigned)'0' > 9
                 : plain_classes[text[0]] != PLAIN_LETTER || text[1] != '.')
        return 0;
    uint32_t name =
        plain->parser->reader->letters[nameless ? (uint8_t)nameless_letter(plain->level) : text[0]];
    if (name-- == 0 || plain->level == plain->parser->scope.capacity)
        return 0;
    if ((plain->term != READER_NONE || plain->depth == 0 ||
         plain->nests[plain->depth - 1].kind != NEST_LAMBDAS) &&
        !plain_open(plain, NEST_LAMBDAS, 0))
        return 0;
    plain->nests[plain->depth - 1].binders++;
    plain->counted++;
    plain->scope[plain->level++] =
        (ParserBinder){name, plain->meanings[name].binder & INT32_MAX, 0};
    if (nameless)
        return 1;
    plain->meanings[name].binder = plain->level;
    return 3;
}

static inline uint32_t plain_variable(Plain *plain, const uint8_t *text, bool nameless) {
    uint32_t level;
    bool spaced = text[1] == ' ' || text[1] == '\n';
    if (!spaced && text[1] != ')' && text[1] != '(')
        return 0;
    if (nameless) {
        uint32_t index = text[0] - (unsigned)'0';
        if (index > 9)
            return 0;
        level = plain->level - index - plain->parser->lexer.brackets;
    } else {
        uint32_t name = plain->parser->reader->letters[text[0]];
        if (plain_classes[text[0]] != PLAIN_LETTER || name-- == 0 ||
            (spaced && !plain_classes[text[2]]))
            return 0;
        level = plain->meanings[name].binder - 1;
        if (level < plain->level) {
            plain->meanings[name].variable = true;
            plain->scope[level].used = 1;
        }
    }
    if (level >= plain->level || plain->nodes + 2 > plain->node_room)
        return 0;
    uint32_t function = plain->term;
    plain->counted += function == READER_NONE ? 1U : 2U;
    plain_emit(plain, TREE_VARIABLE, level);
    plain_apply(plain, function);
    return 1;
}

/* Ends the innermost nest, if the term so far is complete and the nest is of that kind. */
static inline bool plain_close(Plain *plain, NestKind kind) {
    if (plain->term == READER_NONE || plain->depth == 0)
        return false;
    ParserNest nest = plain->nests[plain->depth - 1];
    uint32_t binders = kind == NEST_LAMBDAS ? nest.binders : 0;
    if (nest.kind != kind || plain->nodes + binders + 1 > plain->node_room)
        return false;
    for (; binders > 0; binders--) {
        ParserBinder binder = plain->scope[--plain->level];
        plain->meanings[binder.name].binder = binder.hidden;
        plain_emit(plain, TREE_ABSTRACTION, binder.name);
    }
    plain->depth--;
    plain_apply(plain, nest.function);
    return true;
}

static inline uint32_t plain_step(Plain *plain, const uint8_t *text, uint32_t at, bool nameless) {
    if (text[0] == '(') {
        bool no_parameters = nameless || plain_classes[text[1]] == PLAIN_OPENS ||
                             (plain_classes[text[1]] &&
                              (text[2] == '(' || (text[2] == ' ' && plain_classes[text[3]])));
        if (!no_parameters || (text[1] == 0xCE && text[2] != 0xBB) ||
            !plain_open(plain, NEST_PARENTHESIS, at))
            return 0;
        plain->parser->enclosing++;
        return 1;
    }
    if (text[0] == ')') {
        while (plain_close(plain, NEST_LAMBDAS))
            continue;
        if (!plain_close(plain, NEST_PARENTHESIS))
            return 0;
        plain->parser->enclosing--;
        return 1;
    }
    bool greek = text[0] == 0xCE && text[1] == 0xBB;
    if (text[0] != '\\' && !greek)
        return plain_variable(plain, text, nameless);
    uint32_t size = plain_lambda(plain, text + 1 + greek, nameless);
    return size ? size + greek : 0;
}

void parse_plain(Parser *parser) {
    Reader *reader = parser->reader;
    if (parser->lexer.latex || parser->latex_binder.level || parser->lexer.size < PLAIN_REACH ||
        reader->tree.capacity > TREE_MAX_NODES)
        return;
    Plain plain = {.parser = parser,
                   .meanings = reader->meanings.items,
                   .tree = reader->tree.items,
                   .nests = parser->nests.items,
                   .scope = parser->scope.items,
                   .nodes = (uint32_t)reader->tree.count,
                   .node_room = (uint32_t)reader->tree.capacity,
                   .depth = (uint32_t)parser->nests.count,
                   .level = (uint32_t)parser->scope.count,
                   .term = parser->term};
    const uint8_t *text = (const uint8_t *)parser->lexer.text;
    bool nameless = parser->nameless;
    uint32_t start = parser->token.start, done = start;
    size_t end = parser->lexer.size - PLAIN_REACH;
    end = end < (size_t)start + PLAIN_STRETCH ? end : (size_t)start + PLAIN_STRETCH;
    for (uint32_t at = start, size;
         at < end && (size = plain_step(&plain, text + at, at, nameless));
         at = done + (text[done] == ' '))
        done = at + size;
    reader->tree.count = plain.nodes;
    parser->nests.count = plain.depth;
    parser->scope.count = plain.level;
    parser->term = plain.term;
    if (done == start)
        return;
    parser->token.end = done;
    parser_advance(parser);
    parser_count(parser, plain.counted);
}

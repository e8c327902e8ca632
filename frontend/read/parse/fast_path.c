/* Does exactly what parse_term.c would, but straight from the bytes, with the parser's state
 * copied into local variables. It stops before anything unusual, a full array included, so it
 * never allocates and has no syntax errors to report. */
#include "frontend/read/parse/fast_path.h"

#include "frontend/read/common/builder.h"

/* A step looks at no more than FAST_REACH bytes. After FAST_STRETCH bytes the fast path returns,
 * so that the size is checked and progress is shown. */
enum { FAST_REACH = 5, FAST_STRETCH = 1 << 16 };

typedef struct {
    Parser *parser;
    NameMeaning *meanings;
    TreeNode *tree;
    Construct *open;
    ParserBinder *scope;
    uint32_t nodes, node_room, depth, level;
    uint32_t term, counted;
    bool from_zero; /* the innermost binder has index 0, and not 1 */
} FastPath;

enum { FAST_LETTER = 1, FAST_OPENS = 2 };

#define FAST_26(c)                                                                                 \
    [c] = 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1

/* 0xCE starts a λ or a Greek letter. */
static const uint8_t fast_classes[256] = {
    FAST_26('a'), FAST_26('A'), ['('] = FAST_OPENS, ['\\'] = FAST_OPENS, [0xCE] = FAST_OPENS};

static inline void fast_emit(FastPath *fast, TreeKind kind, uint32_t link) {
    fast->tree[fast->term = fast->nodes++] = tree_node(kind, link);
}

static inline void fast_apply(FastPath *fast, uint32_t function) {
    if (function != READER_NONE)
        fast_emit(fast, TREE_APPLICATION, function);
}

static inline bool fast_open(FastPath *fast, ConstructKind kind, uint32_t offset) {
    if (fast->depth == fast->parser->open.capacity)
        return false;
    fast->counted += fast->term != READER_NONE;
    fast->open[fast->depth++] = (Construct){kind, fast->term, {offset}};
    fast->term = READER_NONE;
    return true;
}

/* The text is what follows the lambda. Returns the size of the binder plus 1, or 0 to stop. */
static inline uint32_t fast_lambda(FastPath *fast, const uint8_t *text, bool nameless) {
    if (nameless ? fast_classes[text[0]] != FAST_OPENS && text[0] - (unsigned)'0' > 9
                 : fast_classes[text[0]] != FAST_LETTER || text[1] != '.')
        return 0;
    uint32_t name =
        fast->parser->reader->letters[nameless ? (uint8_t)nameless_letter(fast->level) : text[0]];
    if (name-- == 0 || fast->level == fast->parser->scope.capacity)
        return 0;
    if ((fast->term != READER_NONE || fast->depth == 0 ||
         fast->open[fast->depth - 1].kind != IN_LAMBDAS) &&
        !fast_open(fast, IN_LAMBDAS, 0))
        return 0;
    fast->open[fast->depth - 1].binders++;
    fast->counted++;
    fast->scope[fast->level++] = (ParserBinder){name, fast->meanings[name].binder & INT32_MAX, 0};
    if (nameless)
        return 1;
    fast->meanings[name].binder = fast->level;
    return 3;
}

/* Returns the number of bytes parsed, or 0 to stop. So does fast_step. */
static inline uint32_t fast_variable(FastPath *fast, const uint8_t *text, bool nameless) {
    uint32_t level;
    bool spaced = text[1] == ' ' || text[1] == '\n';
    if (!spaced && text[1] != ')' && text[1] != '(')
        return 0;
    if (nameless) {
        uint32_t index = text[0] - (unsigned)'0';
        if (index > 9)
            return 0;
        level = fast->level - index - fast->from_zero;
    } else {
        uint32_t name = fast->parser->reader->letters[text[0]];
        if (fast_classes[text[0]] != FAST_LETTER || name-- == 0 ||
            (spaced && !fast_classes[text[2]]))
            return 0;
        level = fast->meanings[name].binder - 1;
        if (level < fast->level) {
            fast->meanings[name].variable = true;
            fast->scope[level].used = 1;
        }
    }
    if (level >= fast->level || fast->nodes + 2 > fast->node_room)
        return 0;
    uint32_t function = fast->term;
    fast->counted += function == READER_NONE ? 1U : 2U;
    fast_emit(fast, TREE_VARIABLE, level);
    fast_apply(fast, function);
    return 1;
}

/* Ends the innermost construct, if the term so far is complete and the construct is of that kind.
 */
static inline bool fast_close(FastPath *fast, ConstructKind kind) {
    if (fast->term == READER_NONE || fast->depth == 0)
        return false;
    Construct construct = fast->open[fast->depth - 1];
    uint32_t binders = kind == IN_LAMBDAS ? construct.binders : 0;
    if (construct.kind != kind || fast->nodes + binders + 1 > fast->node_room)
        return false;
    for (; binders > 0; binders--) {
        ParserBinder binder = fast->scope[--fast->level];
        fast->meanings[binder.name].binder = binder.hidden;
        fast_emit(fast, TREE_ABSTRACTION, binder.name);
    }
    fast->depth--;
    fast_apply(fast, construct.function);
    return true;
}

static inline uint32_t fast_step(FastPath *fast, const uint8_t *text, uint32_t at, bool nameless) {
    if (text[0] == '(') {
        bool no_parameters = nameless || fast_classes[text[1]] == FAST_OPENS ||
                             (fast_classes[text[1]] &&
                              (text[2] == '(' || (text[2] == ' ' && fast_classes[text[3]])));
        if (!no_parameters || (text[1] == 0xCE && text[2] != 0xBB) ||
            !fast_open(fast, IN_PARENTHESES, at))
            return 0;
        fast->parser->enclosing++;
        return 1;
    }
    if (text[0] == ')') {
        while (fast_close(fast, IN_LAMBDAS))
            continue;
        if (!fast_close(fast, IN_PARENTHESES))
            return 0;
        fast->parser->enclosing--;
        return 1;
    }
    bool greek = text[0] == 0xCE && text[1] == 0xBB;
    if (text[0] != '\\' && !greek)
        return fast_variable(fast, text, nameless);
    uint32_t size = fast_lambda(fast, text + 1 + greek, nameless);
    return size ? size + greek : 0;
}

void fast_path_parse(Parser *parser) {
    Reader *reader = parser->reader;
    if (parser->lexer.latex || parser->latex_binder.level || parser->lexer.size < FAST_REACH ||
        reader->tree.capacity > TREE_MAX_NODES)
        return;
    FastPath fast = {.parser = parser,
                     .meanings = reader->meanings.items,
                     .tree = reader->tree.items,
                     .open = parser->open.items,
                     .scope = parser->scope.items,
                     .nodes = (uint32_t)reader->tree.count,
                     .node_room = (uint32_t)reader->tree.capacity,
                     .depth = (uint32_t)parser->open.count,
                     .level = (uint32_t)parser->scope.count,
                     .term = parser->term,
                     .from_zero = parser->module->syntax == SYNTAX_DEBRUIJN0};
    const uint8_t *text = (const uint8_t *)parser->lexer.text;
    bool nameless = parser->nameless;
    uint32_t start = parser->token.start, done = start;
    size_t end = parser->lexer.size - FAST_REACH;
    end = end < (size_t)start + FAST_STRETCH ? end : (size_t)start + FAST_STRETCH;
    for (uint32_t at = start, size; at < end && (size = fast_step(&fast, text + at, at, nameless));
         at = done + (text[done] == ' '))
        done = at + size;
    reader->tree.count = fast.nodes;
    parser->open.count = fast.depth;
    parser->scope.count = fast.level;
    parser->term = fast.term;
    if (done == start)
        return;
    parser->token.end = done;
    parser_advance(parser);
    parser_count(parser, fast.counted);
}

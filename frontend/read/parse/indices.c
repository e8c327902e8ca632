/* Decides whether a run of digits is one index or several, and emits them. */
#include "frontend/read/parse/indices.h"

#include "frontend/read/common/builder.h"

/* A message shows at most this many digits of a run. */
enum { INDICES_SHOWN = 12 };

/* How many binders an index reaches out over, its own included. */
static uint32_t indices_distance(const Parser *parser, uint32_t index) {
    return index + (parser->module->syntax == SYNTAX_DEBRUIJN0);
}

static bool indices_is_bound(const Parser *parser, uint32_t index) {
    uint32_t distance = indices_distance(parser, index);
    return distance > 0 && distance <= parser->scope.count;
}

/* An index that has no binder becomes a constant under --open. */
static void indices_emit(Parser *parser, uint32_t index, uint32_t offset) {
    uint32_t function = parser->term, distance = indices_distance(parser, index);
    size_t level = parser->scope.count;
    parser_count(parser, 1);
    if (distance == 0) {
        parser_error(parser, offset,
                     "there is no index 0: indices start from 1 (from 0 with --from debruijn0)");
    } else if (distance <= level) {
        parser_emit(parser, TREE_VARIABLE, (uint32_t)(level - distance));
    } else if (!parser->reader->options.open) {
        parser_error(parser, offset, "this index has no binder (--open allows that)");
    } else if (distance >= CODE_MAX_NODES) {
        parser_error(parser, offset,
                     "this index is too large (under --open, indices need spaces between them)");
    } else {
        uint32_t name = nameless_constant(&parser->reader->names, distance - level);
        if (parser_register(parser, name) != NAME_NONE)
            parser_use(parser, name, offset);
    }
    parser_apply(parser, function);
}

/* Returns the place of the first digit that has no binder, or the size if each has one. */
static size_t indices_first_unbound(const Parser *parser, const char *digits, size_t size) {
    size_t at = 0;
    while (at < size && indices_is_bound(parser, (uint32_t)(digits[at] - '0')))
        at++;
    return at;
}

static void indices_warn_of_constant(Parser *parser, const char *digits, size_t size) {
    char spaced[2 * INDICES_SHOWN];
    size_t shown = size < INDICES_SHOWN ? size : INDICES_SHOWN;
    for (size_t i = 0; i < shown; i++) {
        spaced[2 * i] = digits[i];
        spaced[2 * i + 1] = i + 1 < shown ? ' ' : '\0';
    }
    parser_warn(parser, parser->token.start,
                "under --open this is one index with no binder, and so a constant; write '%s%s' "
                "for one index a digit",
                spaced, shown < size ? " ..." : "");
}

/* A run of two or more digits, whose value is the index. */
static void indices_run(Parser *parser, const char *digits, size_t size, uint32_t index) {
    uint32_t offset = parser->token.start;
    bool bound = indices_is_bound(parser, index), open = parser->reader->options.open;
    bool leading_zero = digits[0] == '0';
    size_t unbound = indices_first_unbound(parser, digits, size);
    if (unbound == size && (leading_zero || (!bound && !open))) {
        for (size_t i = 0; i < size && parser->status == STATUS_OK; i++) {
            parser_count(parser, i > 0);
            indices_emit(parser, (uint32_t)(digits[i] - '0'), offset);
        }
        return;
    }
    if (!bound && !open) {
        parser_error(parser, offset,
                     "this index has no binder, and neither has its digit %c as an index of its "
                     "own (--open allows an index with no binder)",
                     digits[unbound]);
    } else if (leading_zero && parser->module->syntax == SYNTAX_DEBRUIJN) {
        parser_warn(parser, offset,
                    "this is one index, as there is no index 0; --from debruijn0 counts from 0");
    } else if (leading_zero || (!bound && unbound == size)) {
        indices_warn_of_constant(parser, digits, size);
    }
    indices_emit(parser, index, offset);
}

void indices_parse(Parser *parser) {
    Token token = parser->token;
    size_t size;
    const char *text = parser_name_text(parser, token, &size);
    uint32_t index = text ? reader_number(text, size) : READER_NONE;
    if (index == READER_NONE)
        parser_variable(parser, parser_name(parser, token), token.start);
    else if (size > 1)
        indices_run(parser, text, size, index);
    else
        indices_emit(parser, index, token.start);
    parser_advance(parser);
}

/* What the notations share: tokens, errors, names, binders and variables. */
#include "frontend/read/parse/parser.h"

#include "frontend/read/lex/bad_token.h"
#include "frontend/read/lex/sexp_lexer.h"

#include <stdio.h>

void parser_start(Parser *parser, Reader *reader, ReaderModule *module, size_t offset) {
    const Source *source = &module->source;
    parser->reader = reader;
    parser->module = module;
    parser->source = source;
    parser->nameless = syntax_is_nameless(module->syntax);
    parser->lexer = (Lexer){source->text, source->size, module->latex, false};
    parser->status = STATUS_OK;

    parser->checkpoint = READER_PROGRESS_NODES;
    parser->no_lambda_until = 0;
    parser->lets.found = false;
    parser->lets.unmatched.count = parser->lets.passed = 0;
    parser->token.end = (uint32_t)offset;
    parser_advance(parser);
}

void parser_free(Parser *parser) {
    ARRAY_FREE(parser->open);
    ARRAY_FREE(parser->scope);
    ARRAY_FREE(parser->scratch);
    ARRAY_FREE(parser->lets.unmatched);
}

void parser_begin_item(Parser *parser) {
    Reader *reader = parser->reader;
    parser->item = (ReaderItem){.name = NAME_NONE,
                                .module = (uint32_t)(parser->module - reader->modules.items),
                                .offset = parser->token.start,
                                .first_use = (uint32_t)reader->uses.count};
    parser->term = READER_NONE;
    parser->open.count = parser->enclosing = parser->latex_binder.level = 0;
    parser->lambda_colon = parser->brackets.count = 0;
}

static uint32_t parser_unbind(Parser *parser) {
    ParserBinder binder = ARRAY_POP(parser->scope);
    parser->reader->meanings.items[binder.name].binder = binder.hidden;
    return binder.name;
}

void parser_end_item(Parser *parser) {
    parser->item.root = parser->term;
    parser->item.end = parser->previous_end;
    parser->item.end_use = (uint32_t)parser->reader->uses.count;
    while (parser->scope.count > 0)
        parser_unbind(parser);
}

void parser_advance(Parser *parser) {
    if (parser->status != STATUS_OK)
        return;
    parser->previous_end = parser->token.end;
    parser->token = parser->module->syntax == SYNTAX_SEXP
                        ? sexp_lexer_token(&parser->lexer, parser->token.end)
                        : lexer_token(&parser->lexer, parser->token.end);
}

void parser_fail(Parser *parser, Status status) {
    parser->status = status;
    parser->token.kind = TOKEN_END;
}

void parser_error(Parser *parser, size_t offset, const char *format, ...) {
    if (parser->status != STATUS_OK)
        return;
    char message[READER_HINT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    parser_fail(parser, diagnostic_error(parser->source, offset, "%s", message));
}

void parser_expected(Parser *parser, const char *what) {
    if (parser->status != STATUS_OK)
        return;
    const Source *source = parser->source;
    Token token = parser->token;
    parser->reader->unfinished = token.kind == TOKEN_END || token.kind == TOKEN_UNCLOSED_COMMENT;
    int size = token.end - token.start < 80 ? (int)(token.end - token.start) : 80;
    if (token_is_bad(token))
        bad_token_report(source, token);
    else if (token.kind == TOKEN_END)
        diagnostic_error(source, parser->previous_end, "expected %s, but the input ends", what);
    else
        diagnostic_error(source, token.start, "expected %s before '%.*s'", what, size,
                         source->text + token.start);
    parser_fail(parser, STATUS_TROUBLE);
}

void parser_unclosed(Parser *parser, uint32_t offset) {
    Token token = parser->token;
    char open = parser->source->text[offset];
    const char *pair = open == '[' ? "[]" : open == '{' ? "{}" : "()";
    parser->reader->unfinished = token.kind == TOKEN_END;
    parser_fail(parser,
                diagnostic_error(parser->source, offset, "this '%c' is never closed", pair[0]));
    if (token.kind != TOKEN_END)
        diagnostic_note(parser->source, token.start, "expected '%c' before this", pair[1]);
}

void parser_warn(Parser *parser, size_t offset, const char *format, ...) {
    if (parser->module->warnings.count == READER_MAX_WARNINGS)
        return;
    PendingWarning warning = {.offset = offset};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.message, sizeof warning.message, format, arguments);
    va_end(arguments);
    parser_check_memory(parser, ARRAY_PUSH(parser->module->warnings, warning));
}

void parser_no_memory(Parser *parser) {
    if (parser->status == STATUS_OK)
        parser_fail(parser, report_no_memory());
}

const char *parser_name_text(Parser *parser, Token token, size_t *size) {
    const char *text = parser->source->text + token.start;
    *size = token.end - token.start;
    if (token.ascii)
        return text;
    if (!parser_check_memory(parser, unicode_name(text, *size, &parser->scratch)))
        return NULL;
    char *normal = parser->scratch.items;
    *size = 0;
    for (size_t i = 0; i < parser->scratch.count; i++) /* x_{1} is x_1 */
        if (normal[i] != '{' && normal[i] != '}')
            normal[(*size)++] = normal[i];
    return normal;
}

uint32_t parser_register(Parser *parser, uint32_t name) {
    bool known = name != NAME_NONE && ARRAY_EXTEND(parser->reader->meanings, (size_t)name + 1);
    return parser_check_memory(parser, known) ? name : NAME_NONE;
}

uint32_t parser_intern(Parser *parser, const char *text, size_t size) {
    uint32_t name = parser_register(parser, names_add(&parser->reader->names, text, size));
    if (size == 1)
        parser->reader->letters[(unsigned char)text[0]] = name + 1;
    return name;
}

uint32_t parser_long_name(Parser *parser, Token token) {
    size_t size;
    const char *text = parser_name_text(parser, token, &size);
    return text ? parser_intern(parser, text, size) : NAME_NONE;
}

void parser_check_size(Parser *parser) {
    size_t written = parser->reader->written;
    if (parser->status != STATUS_OK)
        return;
    if (written > CODE_MAX_NODES || parser->open.count > CODE_MAX_NODES) {
        parser_fail(parser, diagnostic_too_large(parser->source, parser->token.start));
        return;
    }
    parser->checkpoint = written + READER_PROGRESS_NODES < CODE_MAX_NODES
                             ? written + READER_PROGRESS_NODES
                             : CODE_MAX_NODES;
    reader_progress(&parser->in_progress, parser->token.start, parser->source->size);
}

void parser_bind(Parser *parser, uint32_t name, bool visible) {
    if (name == NAME_NONE)
        return;
    ParserBinder binder = {name, parser->reader->meanings.items[name].binder & INT32_MAX, 0};
    if (!ARRAY_PUSH(parser->scope, binder))
        parser_no_memory(parser);
    else if (visible)
        parser_make_visible(parser, parser->scope.count - 1);
    parser_count(parser, 1);
}

void parser_end_value(Parser *parser, TreeKind kind) {
    parser_emit(parser, kind, 0);
    ARRAY_LAST(parser->open).kind = IN_LET_BODY;
    ARRAY_LAST(parser->open).value = parser->term;
    parser->term = READER_NONE;
}

void parser_abstract(Parser *parser) {
    if (parser->latex_binder.level == parser->scope.count) {
        parser->latex_binder.level = 0;
        if (!ARRAY_LAST(parser->scope).used)
            parser_warn(parser, parser->latex_binder.offset,
                        "this binds the name 'lambda' and is not LaTeX's λ, because 'lambda' is "
                        "a variable elsewhere; rename that variable, or write λ");
    }
    parser_emit(parser, TREE_ABSTRACTION, parser_unbind(parser));
}

void parser_end_binders(Parser *parser) {
    Construct construct = ARRAY_POP(parser->open);
    if (construct.kind == IN_LET_BODY) {
        parser_abstract(parser);
        parser_emit(parser, TREE_LET, construct.value);
    } else {
        for (uint32_t i = 0; i < construct.binders; i++)
            parser_abstract(parser);
    }
    parser_apply(parser, construct.function);
}

void parser_use(Parser *parser, uint32_t name, uint32_t offset) {
    Reader *reader = parser->reader;
    uint32_t *latest = &reader->meanings.items[name].use;
    if (*latest <= parser->item.first_use || *latest > reader->uses.count ||
        reader->uses.items[*latest - 1].name != name) {
        NameUse use = {name, .offset = offset, .node = (uint32_t)reader->tree.count};
        if (!parser_check_memory(parser, ARRAY_PUSH(reader->uses, use)))
            return;
        *latest = (uint32_t)reader->uses.count;
    }
    reader->uses.items[*latest - 1].count++;
    parser->item.size--;
    parser_emit(parser, TREE_USE, *latest - 1);
}

void parser_variable(Parser *parser, uint32_t name, uint32_t offset) {
    uint32_t function = parser->term;
    parser_count(parser, 1);
    if (name == NAME_NONE)
        return;
    NameMeaning *meaning = &parser->reader->meanings.items[name];
    if (meaning->binder != 0) {
        meaning->variable = true;
        parser->scope.items[meaning->binder - 1].used = 1;
        parser_emit(parser, TREE_VARIABLE, meaning->binder - 1);
    } else {
        parser_use(parser, name, offset);
    }
    parser_apply(parser, function);
}

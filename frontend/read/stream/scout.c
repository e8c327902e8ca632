/* Most inputs of many terms define nothing, which their bytes show without any parsing. */
#include "frontend/read/stream/scout.h"

#include "frontend/diagnostic.h"

static bool scout_holds_any(const Source *source, size_t from, const char *const *words) {
    for (; *words; words++)
        if (source_holds(source, from, *words))
            return true;
    return false;
}

static bool scout_may_define(const Scout *scout, const Source *source, size_t from) {
    static const char *const named[] = {"=", "≔", "＝", "import", NULL};
    static const char *const scheme[] = {"define", "import", "require", NULL};
    return scout_holds_any(source, from, scout->syntax == SYNTAX_SEXP ? scheme : named);
}

static bool scout_may_be_latex(const Scout *scout, const Source *source) {
    return syntax_allows_latex(scout->syntax, scout->options.open) && latex_may_show(source, 0);
}

static size_t scout_survey(Scout *scout, const Source *source) {
    return latex_survey(source, 0, syntax_is_nameless(scout->syntax), &scout->signs);
}

static bool scout_keep(Scout *scout, Window *window, size_t start, size_t end) {
    static const char separator[] = ";\n"; /* to Scheme, a comment */
    TextBuffer *text = &scout->text;
    SourcePlace place = window_place(window, start);
    place.offset = place.line_start = text->count;
    if (!ARRAY_PUSH(scout->marks, place) ||
        !ARRAY_RESERVE(*text, text->count + end - start + sizeof separator))
        return false;
    char *copy = text->items + text->count;
    memcpy(copy, window->source.text + start, end - start);
    memcpy(copy + end - start, separator, sizeof separator);
    text->count += end - start + strlen(separator);
    return true;
}

static Status scout_parse(Scout *scout, Window *window, Parser *parser) {
    Reader *reader = parser->reader;
    while (scout->pass != SCOUT_ITEMS || scout->at < scout->items_until) {
        while (parser->token.kind == TOKEN_SEMICOLON)
            parser_advance(parser);
        size_t start = parser->token.start;
        ItemKind kind = parse_item(parser);
        reader->tree.count = reader->uses.count = reader->written = 0;
        if (parser->status == STATUS_LIMIT)
            return STATUS_LIMIT;
        if (kind == ITEM_NONE || (parser->lexer.ended && window->source.partial))
            break;
        if (parser->status != STATUS_OK) {
            scout->broken_line = window_place(window, start).line;
            break;
        }
        if (kind != ITEM_TERM && !scout_keep(scout, window, start, parser->previous_end))
            return report_no_memory();
        if (scout->text.count > SOURCE_MAX_SIZE)
            return feed_diagnostic_too_large(window->source.label);
        scout->at = window->base + parser->previous_end;
    }
    return STATUS_OK;
}

/* Keeps the definitions and imports among the whole items from an offset on. */
static Status scout_items(Scout *scout, Window *window, size_t from) {
    Reader reader = {.options = scout->options};
    ReaderModule module = {window->source, scout->syntax, .latex = latex_is_meant(scout->signs)};
    module.source.quiet = true;
    if (!ARRAY_PUSH(reader.modules, module))
        return report_no_memory();
    Parser parser = {0};
    parser_start(&parser, &reader, reader.modules.items, from);
    Status status = scout_parse(scout, window, &parser);
    reader_progress_end(&parser.progressing);
    parser_free(&parser);
    reader_free(&reader);
    return status;
}

Status scout_window(Scout *scout, Window *window, size_t old_size) {
    static const char *const sensitive[] = {"\\ ", "\\lambda", "\\left", "\\right", NULL};
    const Source *source = &window->source;
    bool latex = latex_is_meant(scout->signs);
    if (scout_may_be_latex(scout, source))
        scout_survey(scout, source);
    if (latex != latex_is_meant(scout->signs) && window->base == 0) {
        scout->at = scout->broken_line = scout->text.count = scout->marks.count = 0;
    } else if (latex != latex_is_meant(scout->signs) && scout->sensitive) {
        return diagnostic_error(
            source, old_size,
            "only from here on does the pipe show whether it is LaTeX, which would "
            "change the terms before; read it from a file");
    }
    scout->sensitive = scout->sensitive || scout_holds_any(source, old_size, sensitive);
    size_t from = scout->at > window->base ? (size_t)(scout->at - window->base) : 0;
    return !scout->broken_line && scout_may_define(scout, source, from)
               ? scout_items(scout, window, from)
               : STATUS_OK;
}

/* Gives how much of the window the pass is done with, and says whether it is over. */
static Status scout_pass(Scout *scout, Window *window, size_t *done, bool *over) {
    const Source *source = &window->source;
    uint64_t end = window->base + source->size;
    Status status = STATUS_OK;
    if (scout->pass == SCOUT_BYTES) {
        scout->latex_until = scout_may_be_latex(scout, source) ? end : scout->latex_until;
        scout->items_until = scout_may_define(scout, source, 0) ? end : scout->items_until;
        *done = source->size;
    } else if (scout->pass == SCOUT_LATEX) {
        *done = scout->latex_until > 0 ? scout_survey(scout, source) : 0;
        *over |= scout->signs.variable || window->base + *done >= scout->latex_until;
    } else {
        status = scout_items(scout, window, 0);
        *done = (size_t)(scout->at - window->base);
        *over |= scout->broken_line || scout->at >= scout->items_until;
    }
    return status;
}

Status scout_file(Scout *scout, Window *window) {
    bool grown;
    Status status = window_grow(window, &grown);
    size_t done = 0;
    bool over = !window->source.partial || window->feed.damaged;
    if (status == STATUS_OK && grown)
        status = scout_pass(scout, window, &done, &over);
    window_slide(window, done);
    if (status != STATUS_OK || !over)
        return status;
    scout->pass++;
    window_start(window);
    return feed_rewind(&window->feed);
}

ReaderModule scout_module(const Scout *scout, const Window *window) {
    Source source = {window->source.label,
                     window->source.path,
                     scout->text.count ? scout->text.items : "",
                     scout->text.count,
                     .marks = scout->marks.items,
                     .mark_count = scout->marks.count};
    return (ReaderModule){source, scout->syntax, .latex = latex_is_meant(scout->signs)};
}

void scout_free(Scout *scout) {
    ARRAY_FREE(scout->text);
    ARRAY_FREE(scout->marks);
}

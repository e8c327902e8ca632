/* Most inputs of many terms define nothing. A search for "=" and the like shows that, and spares
 * parsing them twice. */
#include "frontend/read/stream/prescan.h"

#include "frontend/read/parse/parse.h"

static bool prescan_may_define(const Prescan *prescan, const Source *source, size_t from) {
    static const char *const named[] = {"=", "≔", "＝", "import", NULL};
    static const char *const scheme[] = {"define", "import", "require", NULL};
    return source_holds(source, from, prescan->syntax == SYNTAX_SEXP ? scheme : named);
}

static bool prescan_keep(Prescan *prescan, TextWindow *window, size_t start, size_t end) {
    TextBuffer *text = &prescan->text;
    SourcePlace place = window_place(window, start);
    place.offset = place.line_start = text->count;
    return ARRAY_PUSH(prescan->marks, place) &&
           text_buffer_append(text, window->source.text + start, end - start) &&
           text_buffer_append(text, ";\n", 2); /* ends the item, and is a comment in Scheme */
}

static Status prescan_parse(Prescan *prescan, TextWindow *window, Parser *parser) {
    Reader *reader = parser->reader;
    while (prescan->pass != PRESCAN_ITEMS || prescan->at < prescan->items_until) {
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
            prescan->error_line = window_place(window, start).line;
            break;
        }
        if (kind != ITEM_TERM && !prescan_keep(prescan, window, start, parser->previous_end))
            return report_no_memory();
        if (prescan->text.count > SOURCE_MAX_SIZE)
            return input_file_too_large(window->source.label);
        prescan->at = window->base + parser->previous_end;
    }
    return STATUS_OK;
}

/* Keeps the definitions and imports among the whole items from an offset on. */
static Status prescan_items(Prescan *prescan, TextWindow *window, size_t from) {
    Reader reader = {.options = prescan->options};
    ReaderModule module = {window->source, prescan->syntax,
                           .latex = latex_is_meant(prescan->signs)};
    module.source.quiet = true;
    if (!ARRAY_PUSH(reader.modules, module))
        return report_no_memory();
    Parser parser = {0};
    parser_start(&parser, &reader, reader.modules.items, from);
    Status status = prescan_parse(prescan, window, &parser);
    reader_progress_end(&parser.in_progress);
    parser_free(&parser);
    reader_free(&reader);
    return status;
}

Status prescan_window(Prescan *prescan, TextWindow *window, size_t old_size) {
    static const char *const sensitive[] = {"\\ ", "\\lambda", "\\left", "\\right", NULL};
    const Source *source = &window->source;
    bool latex = latex_is_meant(prescan->signs);
    if (latex_may_show(source, prescan->syntax, prescan->options.open))
        latex_scan(source, prescan->syntax, &prescan->signs);
    if (latex != latex_is_meant(prescan->signs) && window->base == 0) {
        prescan->at = prescan->error_line = prescan->text.count = prescan->marks.count = 0;
    } else if (latex != latex_is_meant(prescan->signs) && prescan->latex_matters) {
        return diagnostic_error(
            source, old_size,
            "only from here on does the pipe show whether it is LaTeX, which would "
            "change the terms before; read it from a file");
    }
    prescan->latex_matters = prescan->latex_matters || source_holds(source, old_size, sensitive);
    size_t from = prescan->at > window->base ? (size_t)(prescan->at - window->base) : 0;
    return !prescan->error_line && prescan_may_define(prescan, source, from)
               ? prescan_items(prescan, window, from)
               : STATUS_OK;
}

/* Runs the current pass over the window. Sets how many of its bytes are done with, and whether
 * the pass is over. */
static Status prescan_pass(Prescan *prescan, TextWindow *window, size_t *done, bool *over) {
    const Source *source = &window->source;
    uint64_t end = window->base + source->size;
    Status status = STATUS_OK;
    if (prescan->pass == PRESCAN_BYTES) {
        prescan->latex_until = latex_may_show(source, prescan->syntax, prescan->options.open)
                                   ? end
                                   : prescan->latex_until;
        prescan->items_until = prescan_may_define(prescan, source, 0) ? end : prescan->items_until;
        *done = source->size;
    } else if (prescan->pass == PRESCAN_LATEX) {
        *done = prescan->latex_until > 0 ? latex_scan(source, prescan->syntax, &prescan->signs) : 0;
        *over |= prescan->signs.variable || window->base + *done >= prescan->latex_until;
    } else {
        status = prescan_items(prescan, window, 0);
        *done = (size_t)(prescan->at - window->base);
        *over |= prescan->error_line || prescan->at >= prescan->items_until;
    }
    return status;
}

Status prescan_file(Prescan *prescan, TextWindow *window) {
    bool grown;
    Status status = window_grow(window, &grown);
    size_t done = 0;
    bool over = !window->source.partial || window->file.damaged;
    if (status == STATUS_OK && grown)
        status = prescan_pass(prescan, window, &done, &over);
    window_slide(window, done);
    if (status != STATUS_OK || !over)
        return status;
    prescan->pass++;
    window_start(window);
    return input_file_rewind(&window->file);
}

ReaderModule prescan_module(const Prescan *prescan, const TextWindow *window) {
    Source source = {window->source.label,
                     window->source.path,
                     prescan->text.count ? prescan->text.items : "",
                     prescan->text.count,
                     .marks = prescan->marks.items,
                     .mark_count = prescan->marks.count};
    return (ReaderModule){source, prescan->syntax, .latex = latex_is_meant(prescan->signs)};
}

void prescan_free(Prescan *prescan) {
    ARRAY_FREE(prescan->text);
    ARRAY_FREE(prescan->marks);
}

/* Takes the terms of the window through the stages, one at a time.
 *
 * The reader is built from the prescan's definitions, and built again when there are more. On a
 * pipe an error may only mean that the rest of the text has not come yet. So each step is first
 * tried quietly, and is repeated with its messages only if more text cannot mend it.
 */
#include "frontend/read/stream/item_stream.h"

#include "frontend/read/advice/warn.h"
#include "frontend/read/expand/expand_definitions.h"
#include "frontend/read/parse/parse.h"
#include "frontend/read/pipeline/modules.h"
#include "frontend/read/pipeline/name_check.h"
#include "frontend/read/pipeline/other_syntax.h"
#include "frontend/read/pipeline/pipeline.h"

/* The definition of an unbound name is looked for this many bytes further into a pipe. */
enum { ITEMS_LOOKAHEAD = 4 << 20 };

/* The names of past terms pile up in the reader. Once they take about this much memory, it is
 * built again without them. */
enum { ITEMS_NAME_BYTES = 1 << 20 };

void item_stream_free(TermStream *stream) {
    Terms none;
    expand_finish(&stream->expander, STATUS_TROUBLE, &none);
    reader_free(&stream->reader);
}

/* Whether more of the pipe could bring definitions. */
static bool items_may_grow(const TermStream *stream) {
    return stream->window.source.partial && stream->prescan.pass != PRESCAN_DONE;
}

/* Asks for more input, and returns true, if the failure was an unbound name that may yet be
 * defined. */
static bool items_await_definition(TermStream *stream) {
    stream->needs_input = stream->reader.undefined && items_may_grow(stream) &&
                          !stream->prescan.error_line &&
                          stream->window.source.size - stream->at < ITEMS_LOOKAHEAD;
    return stream->needs_input;
}

/* After an unbound name, notes why its definition may have been missed. */
static void items_note_unseen(const TermStream *stream) {
    if (stream->reader.undefined && stream->prescan.error_line)
        report_note("no definition is seen from line %llu on, which has an error",
                    (unsigned long long)stream->prescan.error_line);
    else if (stream->reader.undefined && items_may_grow(stream))
        report_note("in a pipe, a definition is looked for only 4 MiB ahead");
}

static Status items_build_once(TermStream *stream, bool quiet) {
    Reader *reader = &stream->reader;
    unsigned warnings = reader->warnings;
    bool letters_suggested = reader->letters_suggested;
    item_stream_free(stream);
    *reader = (Reader){.options = stream->prescan.options,
                       .stream = true,
                       .warnings = warnings,
                       .warned_until = stream->build.text,
                       .letters_suggested = letters_suggested};
    stream->expander = (Expander){.reader = reader, .builder = {&reader->names, .transient = true}};
    ReaderModule input = prescan_module(&stream->prescan, &stream->window);
    input.source.quiet = quiet;
    return modules_load(reader, input);
}

static Status items_build(TermStream *stream) {
    Reader *reader = &stream->reader;
    stream->built = stream->parsing = false;
    Status status = items_may_grow(stream) ? items_build_once(stream, true) : STATUS_OK;
    if (status == STATUS_LIMIT || (status != STATUS_OK && items_await_definition(stream)))
        return stream->needs_input ? STATUS_OK : status;
    status = items_build_once(stream, false);
    if (status == STATUS_OK)
        status = resolved_names_check(&stream->resolved, reader);
    if (status != STATUS_OK) {
        items_note_unseen(stream);
        return status;
    }
    reader->warned_until = 0;
    stream->built = true;
    stream->build.text = stream->prescan.text.count;
    stream->build.tree = reader->tree.count;
    stream->build.uses = reader->uses.count;
    stream->build.name_bytes = 2 * reader->names.bytes + ITEMS_NAME_BYTES;
    stream->build.latex = reader->modules.items[0].latex;
    return STATUS_OK;
}

static bool items_need_build(const TermStream *stream) {
    return !stream->built || stream->build.text != stream->prescan.text.count ||
           stream->build.latex != latex_is_meant(stream->prescan.signs) ||
           stream->reader.names.bytes > stream->build.name_bytes;
}

/* Parses the next item in place of the one before, and resolves it if it is a term. */
static Status items_parse(TermStream *stream, bool quiet, ItemKind *kind) {
    Reader *reader = &stream->reader;
    ReaderModule *input = reader->modules.items;
    Parser *parser = &stream->parser;
    reader->tree.count = stream->build.tree;
    reader->uses.count = stream->build.uses;
    reader->written = input->recursions.count = input->warnings.count = 0;
    reader->undefined = false;
    if (!stream->parsing) {
        input->source = stream->window.source;
        parser_start(parser, reader, input, stream->at);
    }
    input->source.quiet = quiet;
    *kind = parse_item(parser);
    if (parser->in_progress) {
        reader_progress_end(&parser->in_progress);
        parser->checkpoint = READER_PROGRESS_NODES;
    }
    Status status = parser->status;
    stream->needs_input = parser->lexer.ended && input->source.partial && status != STATUS_LIMIT;
    if (status == STATUS_OK && !stream->needs_input && *kind == ITEM_TERM &&
        reader->uses.count > stream->build.uses)
        status = name_check_term(reader, &parser->item);
    input->source.quiet = false;
    stream->parsing = status == STATUS_OK && !stream->needs_input;
    return status;
}

static Status items_report_error(TermStream *stream) {
    ItemKind kind;
    Status status = items_parse(stream, false, &kind);
    items_note_unseen(stream);
    if (stream->given == 0 && stream->window.base == 0)
        other_syntax_suggest(&stream->window.source, stream->prescan.syntax,
                             &stream->prescan.options);
    return status;
}

static Status items_update_definitions(TermStream *stream) {
    if (!stream->reader.options.definitions || stream->definitions_text == stream->build.text)
        return STATUS_OK;
    stream->definitions_text = stream->build.text;
    terms_free(&stream->definitions);
    return expand_scope(&stream->reader, &stream->definitions);
}

static Status items_deliver(TermStream *stream, StreamTerm *term) {
    Reader *reader = &stream->reader;
    const ReaderModule *input = reader->modules.items;
    const ReaderItem *item = &stream->parser.item;
    if (input->warnings.count || input->recursions.count)
        warn_of_parse(reader, 0);
    if (item->first_use < item->end_use)
        warn_of_uses(reader, item);
    Status status = items_may_grow(stream)
                        ? resolved_names_note(&stream->resolved, reader, item, stream->build.text)
                        : STATUS_OK;
    if (status == STATUS_OK)
        status = items_update_definitions(stream);
    term->state = STREAM_TERM;
    term->line = window_place(&stream->window, item->offset).line;
    return status == STATUS_OK ? expand_next(&stream->expander, item, &term->table) : status;
}

/* An input with definitions and no term stands for main. An empty input just has no terms. */
static Status items_end(TermStream *stream, StreamTerm *term) {
    stream->ended = true;
    term->state = STREAM_END;
    if (stream->given > 0 || stream->prescan.text.count == 0)
        return STATUS_OK;
    stream->reader.modules.items[0].source =
        prescan_module(&stream->prescan, &stream->window).source;
    Status status = pipeline_expand_main(&stream->reader, &stream->whole);
    if (status == STATUS_OK)
        status = items_update_definitions(stream);
    if (status == STATUS_OK)
        *term = (StreamTerm){STREAM_TERM, stream->whole.tables[0], stream->whole.lines[0]};
    return status;
}

Status item_stream_next(TermStream *stream, StreamTerm *term) {
    for (;;) {
        Status status = items_need_build(stream) ? items_build(stream) : STATUS_OK;
        if (status != STATUS_OK || stream->needs_input)
            return status;
        ItemKind kind;
        status = items_parse(stream, true, &kind);
        if (stream->needs_input || (status == STATUS_TROUBLE && items_await_definition(stream)))
            return STATUS_OK;
        if (status != STATUS_OK)
            return status == STATUS_TROUBLE ? items_report_error(stream) : status;
        if (kind == ITEM_NONE)
            return items_end(stream, term);
        stream->at = stream->parser.previous_end;
        if (kind == ITEM_TERM)
            return items_deliver(stream, term);
    }
}

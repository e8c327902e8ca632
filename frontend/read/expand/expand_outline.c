/* Copies the text of each item, expands the sides of the assertions, and folds the terms. */
#include "frontend/read/expand/expand_outline.h"

#include "frontend/read/expand/expand_folded.h"
#include "frontend/read/lex/sexp_lexer.h"

/* The tokens in a range of the input, with one space for whatever lies between two of them. */
static const char *outline_text(TableBuilder *builder, const ReaderModule *input, uint32_t start,
                                uint32_t end) {
    char *text = builder_alloc(builder, (size_t)(end - start) + 1, 1);
    Lexer lexer = {input->source.text, end, input->latex, false};
    for (size_t at = start, size = 0; text && at < end;) {
        Token token =
            input->syntax == SYNTAX_SEXP ? sexp_lexer_token(&lexer, at) : lexer_scan(&lexer, at);
        if (token.end <= at || token.kind == TOKEN_END)
            break;
        if (token.start > at)
            text[size++] = ' ';
        memcpy(text + size, lexer.text + token.start, token.end - token.start);
        size += token.end - token.start;
        at = token.end;
    }
    return text;
}

/* Items must come in the order of the text, as the place only moves forward. */
static ItemText outline_item(Expander *expander, SourcePlace *place, uint32_t start, uint32_t end) {
    const ReaderModule *input = expander->reader->modules.items;
    source_advance(&input->source, place, start);
    SourcePlace first = *place;
    source_advance(&input->source, place, end);
    return (ItemText){outline_text(&expander->builder, input, start, end), (uint32_t)first.line,
                      (uint32_t)first.column, (uint32_t)place->line, (uint32_t)place->column};
}

static void outline_terms(Expander *expander, Outline *outline) {
    const Reader *reader = expander->reader;
    ItemText *texts = builder_alloc(&expander->builder, reader->terms.count, sizeof *texts);
    SourcePlace place = {.line = 1, .column = 1};
    for (size_t i = 0; texts && i < reader->terms.count; i++)
        texts[i] = outline_item(expander, &place, reader->terms.items[i].offset,
                                reader->terms.items[i].end);
    outline->terms = texts;
}

static Status outline_assertions(Expander *expander, Outline *outline) {
    const Reader *reader = expander->reader;
    TableBuilder *builder = &expander->builder;
    Assertion *assertions = builder_alloc(builder, reader->assertions.count, sizeof *assertions);
    SourcePlace place = {.line = 1, .column = 1};
    uint64_t nodes = 0;
    for (size_t i = 0; assertions && i < reader->assertions.count; i++) {
        const ReaderItem *sides = reader->assertions.items[i].sides;
        assertions[i].written = outline_item(expander, &place, sides[0].offset, sides[1].end);
        for (size_t side = 0; side < 2; side++) {
            Status status =
                expand_another(expander, &sides[side], &nodes, &assertions[i].sides[side]);
            if (status != STATUS_OK)
                return status;
        }
    }
    outline->assertions = assertions;
    outline->assertion_count = reader->assertions.count;
    return STATUS_OK;
}

static Status outline_folded(Expander *expander, Outline *outline) {
    const Reader *reader = expander->reader;
    if (reader->terms.count > 0)
        return expand_folded(expander, reader->terms.items, reader->terms.count, &outline->folded);
    uint32_t definition = reader_main(reader);
    if (definition == READER_NONE)
        return STATUS_OK;
    return expand_folded(expander, &reader->definitions.items[definition], 1, &outline->folded);
}

Status expand_outline(Reader *reader, Outline *outline, Arena **arena) {
    Expander expander = {.reader = reader, .builder = {.names = &reader->names}};
    outline_terms(&expander, outline);
    Status status = reader->options.assertions ? outline_assertions(&expander, outline) : STATUS_OK;
    if (status == STATUS_OK && reader->options.folded)
        status = outline_folded(&expander, outline);
    Terms tables;
    status = expand_finish(&expander, status, &tables);
    *arena = tables.arena;
    return status;
}

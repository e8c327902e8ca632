/* An unbound name in an imported definition is an error only if the input needs that definition. */
#include "frontend/diagnostic.h"
#include "frontend/read/common/reader.h"

typedef struct {
    bool *needed;
    uint32_t *pending;
    size_t pending_count;
} UnboundSearch;

static void unbound_need(UnboundSearch *search, uint32_t definition) {
    if (definition != READER_NONE && !search->needed[definition]) {
        search->needed[definition] = true;
        search->pending[search->pending_count++] = definition;
    }
}

static void unbound_need_uses(UnboundSearch *search, const Reader *reader, const ReaderItem *item) {
    for (uint32_t use = item->first_use; use < item->end_use; use++)
        if (reader->uses.items[use].kind == USE_DEFINITION)
            unbound_need(search, reader->uses.items[use].target);
}

static void unbound_find_needed(UnboundSearch *search, const Reader *reader) {
    const ReaderModule *input = reader->modules.items;
    for (uint32_t own = input->first_definition; own < input->end_definition; own++)
        unbound_need(search, own);
    for (size_t i = 0; i < reader->terms.count; i++)
        unbound_need_uses(search, reader, &reader->terms.items[i]);
    if (reader->terms.count == 0 && !reader->session && !reader->stream)
        unbound_need(search, reader_main(reader));
    while (search->pending_count > 0)
        unbound_need_uses(search, reader,
                          &reader->definitions.items[search->pending[--search->pending_count]]);
}

static Status unbound_report_each(Reader *reader, const bool *needed) {
    Status status = STATUS_OK;
    for (size_t i = 0; i < reader->unbound.count; i++) {
        const UnboundUse *unbound = &reader->unbound.items[i];
        const ReaderItem *item = &reader->definitions.items[unbound->definition];
        const ReaderModule *module = &reader->modules.items[item->module];
        NameUse use = reader->uses.items[unbound->use];
        const char *name = names_text(&reader->names, use.name);
        if (needed[unbound->definition])
            status = diagnostic_error(&module->source, use.offset, "unbound name '%.80s'%s", name,
                                      unbound->hint);
        else if (doubt_is_due(reader, module, use.offset))
            diagnostic_warning(&module->source, use.offset,
                               "unbound name '%.80s', so '%.80s' cannot be used%s", name,
                               names_text(&reader->names, item->name), unbound->hint);
    }
    return status;
}

Status unbound_report(Reader *reader) {
    if (reader->unbound.count == 0)
        return STATUS_OK;
    size_t count = reader->definitions.count;
    UnboundSearch search = {calloc(count, sizeof(bool)), calloc(count, sizeof(uint32_t)), 0};
    bool fits = search.needed && search.pending;
    if (fits)
        unbound_find_needed(&search, reader);
    Status status = fits ? unbound_report_each(reader, search.needed) : report_no_memory();
    free(search.needed);
    free(search.pending);
    return status;
}

/* A pipe may bring a definition after a term that used its name has been given. Read whole, the
 * term would have meant something else, so that is an error. */
#include "frontend/diagnostic.h"
#include "frontend/read/stream/stream_state.h"

enum { RESOLVED_MAX_BYTES = 4 << 20 };

static bool resolved_names_note_item(ResolvedNames *resolved, const Reader *reader,
                                     const ReaderItem *item) {
    for (uint32_t i = item->first_use; i < item->end_use && !resolved->overflowed; i++) {
        NameUse use = reader->uses.items[i];
        if (reader->meanings.items[use.name].own)
            continue;
        NameEntry entry = reader->names.entries.items[use.name];
        uint32_t name = names_add(&resolved->names, entry.text, entry.size);
        if (name == NAME_NONE || !ARRAY_EXTEND(resolved->imported, (size_t)name + 1))
            return false;
        resolved->imported.items[name] = use.kind == USE_DEFINITION;
        resolved->overflowed = resolved->names.bytes > RESOLVED_MAX_BYTES;
    }
    return true;
}

Status resolved_names_note(TermStream *stream, const ReaderItem *term) {
    ResolvedNames *resolved = &stream->resolved;
    const Reader *reader = &stream->reader;
    bool fits = resolved_names_note_item(resolved, reader, term);
    if (resolved->checked != stream->build.text) {
        const ReaderModule *input = reader->modules.items;
        for (uint32_t own = input->first_definition; own < input->end_definition && fits; own++)
            fits = resolved_names_note_item(resolved, reader, &reader->definitions.items[own]);
    }
    resolved->checked = stream->build.text;
    resolved->cut_words |= reader->cut_words;
    return fits ? STATUS_OK : report_no_memory();
}

static bool resolved_names_is_changed_by(const ResolvedNames *resolved, const Reader *reader,
                                         const ReaderItem *item) {
    NameEntry entry = reader->names.entries.items[item->name];
    uint32_t name = names_find(&resolved->names, entry.text, entry.size);
    if (name == NAME_NONE)
        return resolved->overflowed ||
               (resolved->cut_words && letter_names_end(entry.text, entry.size, 0) < entry.size);
    return item->module == 0 || !resolved->imported.items[name] ||
           reader->meanings.items[item->name].conflict;
}

Status resolved_names_check(const TermStream *stream) {
    const Reader *reader = &stream->reader;
    const ReaderModule *input = reader->modules.items;
    for (size_t i = 0; i < input->exports.count; i++) {
        const ReaderItem *item = &reader->definitions.items[input->exports.items[i]];
        size_t offset = item->module == 0 ? item->offset : reader->modules.items[item->module].via;
        if (offset >= stream->resolved.checked &&
            resolved_names_is_changed_by(&stream->resolved, reader, item))
            return diagnostic_error(
                &input->source, offset,
                "'%.80s' is defined too late: terms that it may change have already "
                "been read from the pipe; put it before them, or read from a file",
                names_text(&reader->names, item->name));
    }
    return STATUS_OK;
}

void resolved_names_free(ResolvedNames *resolved) {
    names_free(&resolved->names);
    ARRAY_FREE(resolved->imported);
}

/* A pipe may bring a definition after a term that used its name has been given. Read whole, the
 * term would have meant something else, so that is an error. */
#include "frontend/diagnostic.h"
#include "frontend/read/stream/stream.h"

enum { SETTLED_MAX_BYTES = 4 << 20 };

static bool settled_note_item(Settled *settled, const Reader *reader, const ReaderItem *item) {
    for (uint32_t i = item->first_use; i < item->end_use && !settled->overflowed; i++) {
        NameUse use = reader->uses.items[i];
        if (reader->meanings.items[use.name].own)
            continue;
        NameEntry entry = reader->names.entries.items[use.name];
        uint32_t name = names_add(&settled->names, entry.text, entry.size);
        if (name == NAME_NONE || !ARRAY_EXTEND(settled->imported, (size_t)name + 1))
            return false;
        settled->imported.items[name] = use.kind == USE_DEFINITION;
        settled->overflowed = settled->names.bytes > SETTLED_MAX_BYTES;
    }
    return true;
}

Status settled_note(TermStream *stream, const ReaderItem *term) {
    Settled *settled = &stream->settled;
    const Reader *reader = &stream->reader;
    bool fits = settled_note_item(settled, reader, term);
    if (settled->checked != stream->build.text) {
        const ReaderModule *input = reader->modules.items;
        for (uint32_t own = input->first_definition; own < input->end_definition && fits; own++)
            fits = settled_note_item(settled, reader, &reader->definitions.items[own]);
    }
    settled->checked = stream->build.text;
    settled->cut_words |= reader->cut_words;
    return fits ? STATUS_OK : report_no_memory();
}

static bool settled_is_changed_by(const Settled *settled, const Reader *reader,
                                  const ReaderItem *item) {
    NameEntry entry = reader->names.entries.items[item->name];
    uint32_t name = names_find(&settled->names, entry.text, entry.size);
    if (name == NAME_NONE)
        return settled->overflowed ||
               (settled->cut_words && letters_name_end(entry.text, entry.size, 0) < entry.size);
    return item->module == 0 || !settled->imported.items[name] ||
           reader->meanings.items[item->name].rival;
}

Status settled_check(const TermStream *stream) {
    const Reader *reader = &stream->reader;
    const ReaderModule *input = reader->modules.items;
    for (size_t i = 0; i < input->exports.count; i++) {
        const ReaderItem *item = &reader->definitions.items[input->exports.items[i]];
        size_t offset = item->module == 0 ? item->offset : reader->modules.items[item->module].via;
        if (offset >= stream->settled.checked &&
            settled_is_changed_by(&stream->settled, reader, item))
            return diagnostic_error(
                &input->source, offset,
                "'%.80s' is defined too late: terms that it may change have already "
                "been read from the pipe; put it before them, or read from a file",
                names_text(&reader->names, item->name));
    }
    return STATUS_OK;
}

void settled_free(Settled *settled) {
    names_free(&settled->names);
    ARRAY_FREE(settled->imported);
}

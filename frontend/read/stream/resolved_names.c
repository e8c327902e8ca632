/* Keeps the names by their text, because the reader numbers them anew each time it is built. */
#include "frontend/read/stream/resolved_names.h"

#include "frontend/read/common/letter_names.h"

enum { RESOLVED_MAX_BYTES = 4 << 20 };

static bool resolved_add_uses(ResolvedNames *resolved, const Reader *reader,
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

Status resolved_names_note(ResolvedNames *resolved, const Reader *reader, const ReaderItem *term,
                           size_t text_size) {
    bool fits = resolved_add_uses(resolved, reader, term);
    if (resolved->checked != text_size) {
        const ReaderModule *input = reader->modules.items;
        for (uint32_t own = input->first_definition; own < input->end_definition && fits; own++)
            fits = resolved_add_uses(resolved, reader, &reader->definitions.items[own]);
    }
    resolved->checked = text_size;
    resolved->cut_words |= reader->cut_words;
    return fits ? STATUS_OK : report_no_memory();
}

static bool resolved_is_changed_by(const ResolvedNames *resolved, const Reader *reader,
                                   const ReaderItem *item) {
    NameEntry entry = reader->names.entries.items[item->name];
    uint32_t name = names_find(&resolved->names, entry.text, entry.size);
    if (name == NAME_NONE)
        return resolved->overflowed ||
               (resolved->cut_words && letter_names_end(entry.text, entry.size, 0) < entry.size);
    return item->module == 0 || !resolved->imported.items[name] ||
           reader->meanings.items[item->name].conflict;
}

Status resolved_names_check(const ResolvedNames *resolved, const Reader *reader) {
    const ReaderModule *input = reader->modules.items;
    for (size_t i = 0; i < input->exports.count; i++) {
        const ReaderItem *item = &reader->definitions.items[input->exports.items[i]];
        size_t offset = reader_input_offset(reader, item);
        if (offset >= resolved->checked && resolved_is_changed_by(resolved, reader, item))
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

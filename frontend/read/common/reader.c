/* Shows progress, finds main, and frees a reader. */
#include "frontend/read/common/reader.h"

void (*reader_progress_hook)(double share);

void reader_progress(bool *begun, size_t done, size_t size) {
    if (reader_progress_hook && done < size)
        reader_progress_hook(*begun ? (double)done / (double)size : 0);
    *begun = true;
}

void reader_progress_end(bool *begun) {
    if (*begun && reader_progress_hook)
        reader_progress_hook(1);
    *begun = false;
}

uint32_t reader_main(const Reader *reader) {
    const IndexArray *exports = &reader->modules.items[0].exports;
    uint32_t name = names_find(&reader->names, "main", strlen("main"));
    for (size_t i = 0; i < exports->count; i++)
        if (reader->definitions.items[exports->items[i]].name == name)
            return exports->items[i];
    return READER_NONE;
}

void reader_end_input(Reader *reader) {
    for (size_t i = 0; i < reader->modules.count; i++) {
        ReaderModule *module = &reader->modules.items[i];
        source_free(&module->source);
        ARRAY_FREE(module->imports);
        ARRAY_FREE(module->recursions);
        ARRAY_FREE(module->warnings);
        ARRAY_FREE(module->exports);
    }
    if (reader->session && reader->options.syntax == SYNTAX_LETTERS)
        for (size_t name = 0; name < reader->meanings.count; name++)
            reader->meanings.items[name].word = false;
    ARRAY_FREE(reader->unbound);
    ARRAY_FREE(reader->modules);
    names_free(&reader->paths);
    ARRAY_FREE(reader->terms);
    ARRAY_FREE(reader->assertions);
    reader->written = reader->warnings = 0;
    reader->letters_suggested = reader->import_failed = false;
}

void reader_free(Reader *reader) {
    reader_end_input(reader);
    names_free(&reader->names);
    ARRAY_FREE(reader->meanings);
    ARRAY_FREE(reader->tree);
    ARRAY_FREE(reader->uses);
    ARRAY_FREE(reader->definitions);
    ARRAY_FREE(reader->groups);
    ARRAY_FREE(reader->members);
    ARRAY_FREE(reader->kept);
}

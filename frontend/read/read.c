/* Chooses the syntax of an input, and takes it through the stages of reading. */
#include "base/arena.h"
#include "frontend/diagnostic.h"
#include "frontend/read/blc/blc.h"
#include "frontend/read/common/reader.h"

#include <strings.h>

/* How much a reader held before an input. */
typedef struct {
    size_t tree, uses, definitions, groups, members;
} ReaderMark;

static void (*reader_progress_call)(double share);

void read_on_progress(void (*call)(double share)) {
    reader_progress_call = call;
}

void reader_progress(bool *begun, size_t done, size_t size) {
    if (reader_progress_call && done < size)
        reader_progress_call(*begun ? (double)done / (double)size : 0);
    *begun = true;
}

void reader_progress_end(bool *begun) {
    if (*begun && reader_progress_call)
        reader_progress_call(1);
    *begun = false;
}

Syntax reader_syntax(const ReadOptions *options, const char *path) {
    if (options->syntax != SYNTAX_BY_EXTENSION)
        return options->syntax;
    const char *extension = path ? strrchr(path, '.') : NULL;
    if (!extension)
        return SYNTAX_LAM;
    if (strcasecmp(extension, ".blc8") == 0 || strcmp(extension, ".Blc") == 0)
        return SYNTAX_BLC8;
    return strcasecmp(extension, ".blc") == 0 ? SYNTAX_BLC : SYNTAX_LAM;
}

uint32_t reader_main(const Reader *reader) {
    const IndexArray *exports = &reader->modules.items[0].exports;
    uint32_t name = names_find(&reader->names, "main", strlen("main"));
    for (size_t i = 0; i < exports->count; i++)
        if (reader->definitions.items[exports->items[i]].name == name)
            return exports->items[i];
    return READER_NONE;
}

Status reader_expand_main(Reader *reader, Terms *terms) {
    const ReaderModule *input = &reader->modules.items[0];
    uint32_t definition = reader_main(reader);
    if (definition != READER_NONE) {
        const ReaderItem *item = &reader->definitions.items[definition];
        size_t offset = item->module == 0 ? item->offset : reader->modules.items[item->module].via;
        Status status = expand_definition(reader, definition, terms);
        if (status == STATUS_OK)
            *(uint32_t *)terms->lines = (uint32_t)source_place(&input->source, offset).line;
        return status;
    }
    if (input->first_definition == input->end_definition)
        return diagnostic_error(&input->source, 0, "there is no term here");
    return diagnostic_error(&input->source,
                            reader->definitions.items[input->end_definition - 1].offset,
                            "there are definitions, but no term and no 'main' (a term starts in "
                            "column 1, or after ';' or 'in')");
}

/* Makes the input's definitions the session's. The room for their names is reserved. */
static void reader_keep(Reader *reader) {
    const IndexArray *exports = &reader->modules.items[0].exports;
    for (size_t i = 0; i < exports->count; i++) {
        uint32_t name = reader->definitions.items[exports->items[i]].name;
        if (reader->meanings.items[name].kept == 0)
            reader->kept.items[reader->kept.count++] = name;
        reader->meanings.items[name].kept = exports->items[i] + 1;
    }
}

static void reader_end_input(Reader *reader) {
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
    reader->written = reader->warnings = 0;
    reader->letters_suggested = reader->import_failed = false;
}

/* Frees the terms if it fails. */
static Status reader_list_imports(const Reader *reader, Terms *terms) {
    const char **paths = arena_alloc(terms->arena, reader->modules.count, sizeof *paths);
    bool fits = paths;
    for (size_t i = 1; fits && i < reader->modules.count; i++) {
        const char *path = reader->modules.items[i].source.path;
        if (!path)
            continue;
        paths[terms->import_count] = arena_copy(terms->arena, path, strlen(path));
        fits = paths[terms->import_count++] != NULL;
    }
    terms->imports = paths;
    if (fits)
        return STATUS_OK;
    terms_free(terms);
    return report_no_memory();
}

static Status reader_read_items(Reader *reader, Source source, Syntax syntax, Terms *terms) {
    ReaderMark mark = {reader->tree.count, reader->uses.count, reader->definitions.count,
                       reader->groups.count, reader->members.count};
    Status status = import_all(reader, (ReaderModule){.source = source, .syntax = syntax});
    if (status == STATUS_TROUBLE && !reader->import_failed)
        suggest_syntax(&reader->modules.items[0].source, syntax, &reader->options);
    if (status == STATUS_OK)
        status = binding_groups_find(reader, (uint32_t)mark.definitions);
    size_t defined = reader->definitions.count - mark.definitions;
    if (status == STATUS_OK && reader->session &&
        !ARRAY_RESERVE(reader->kept, reader->kept.count + defined))
        status = report_no_memory();
    if (status == STATUS_OK)
        status = reader->terms.count > 0 || reader->session ? expand_terms(reader, terms)
                                                            : reader_expand_main(reader, terms);
    if (status == STATUS_OK && !reader->session && reader->modules.count > 1)
        status = reader_list_imports(reader, terms);
    if (status == STATUS_OK && reader->session && defined > 0) {
        reader_keep(reader);
    } else {
        reader->tree.count = mark.tree;
        reader->uses.count = mark.uses;
        reader->definitions.count = mark.definitions;
        reader->groups.count = mark.groups;
        reader->members.count = mark.members;
    }
    reader_end_input(reader);
    return status;
}

Status reader_read_source(Reader *reader, Source source, Syntax syntax, Terms *terms) {
    *terms = (Terms){0};
    if (source.size == 0)
        source.text = "";
    if (syntax != SYNTAX_BLC && syntax != SYNTAX_BLC8)
        return reader_read_items(reader, source, syntax, terms);
    Status status = blc_file_read(&source, syntax == SYNTAX_BLC8, reader->options.open, terms);
    if (status == STATUS_TROUBLE && syntax == SYNTAX_BLC)
        suggest_syntax(&source, syntax, &reader->options);
    source_free(&source);
    return status;
}

Status reader_read_file(Reader *reader, const char *path, Terms *terms) {
    *terms = (Terms){0};
    Syntax syntax = reader_syntax(&reader->options, path);
    Source source;
    Status status = source_load(path, syntax == SYNTAX_BLC8, &source);
    return status == STATUS_OK ? reader_read_source(reader, source, syntax, terms) : status;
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

Status read_file(const char *path, const ReadOptions *options, Terms *terms) {
    Reader reader = {.options = *options};
    Status status = reader_read_file(&reader, path, terms);
    reader_free(&reader);
    return status;
}

Status read_text(const char *label, const char *text, size_t size, const ReadOptions *options,
                 Terms *terms) {
    Reader reader = {.options = *options};
    Source source = {.label = label, .text = text, .size = size};
    Status status = reader_read_source(&reader, source, reader_syntax(options, NULL), terms);
    reader_free(&reader);
    return status;
}

Status read_argument(const char *argument, const ReadOptions *options, Terms *terms) {
    bool in_file = argument[0] == '@';
    const char *label = in_file ? argument + 1 : "<argument>";
    ReadOptions typed = *options;
    if (typed.syntax == SYNTAX_BLC8) /* a command line cannot hold packed bits */
        typed.syntax = SYNTAX_LAM;
    Status status = in_file ? read_file(label, options, terms)
                            : read_text(label, argument, strlen(argument), &typed, terms);
    if (status != STATUS_OK)
        return status;
    diagnostic_unused_rest(terms->rest_size);
    if (terms->count == 1)
        return STATUS_OK;
    size_t count = terms->count;
    terms_free(terms);
    return report_failure(STATUS_TROUBLE, "an argument is one term, but %s holds %zu", label,
                          count);
}

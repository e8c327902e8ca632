/* Finds, loads and orders the modules of one input. Each file is read once. */
#include "frontend/diagnostic.h"
#include "frontend/read/common/prelude.h"
#include "frontend/read/common/reader.h"
#include "frontend/read/decode/input_file.h"

#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

static void import_mark_words(Reader *reader, const IndexArray *definitions) {
    for (size_t i = 0; i < definitions->count; i++)
        reader->meanings.items[reader->definitions.items[definitions->items[i]].name].word = true;
}

/* How a word is cut into letters depends on all that the input defines and imports. So the first
 * parse only finds those, and is taken back. */
static Status import_survey_letters(Reader *reader) {
    size_t tree = reader->tree.count, uses = reader->uses.count;
    ReaderModule *input = reader->modules.items;
    Status status = parse_module(reader, 0);
    if (status != STATUS_OK)
        return status;
    for (uint32_t own = input->first_definition; own < input->end_definition; own++)
        reader->meanings.items[reader->definitions.items[own].name].word = true;
    reader->tree.count = tree;
    reader->uses.count = uses;
    reader->definitions.count = input->end_definition = input->first_definition;
    reader->terms.count = reader->written = input->recursions.count = input->warnings.count = 0;
    return status;
}

static Status import_parse_letters(Reader *reader) {
    ReaderModule *input = reader->modules.items;
    size_t imports = input->imports.count;
    for (size_t i = 0; i < imports; i++)
        import_mark_words(reader, &reader->modules.items[input->imports.items[i].module].exports);
    reader->cut_words = false;
    input->words_known = true;
    Status status = parse_module(reader, 0);
    input->imports.count = imports;
    return status;
}

/* Takes over the module's source, also when it fails. A stream has prepared its own. */
static Status import_add(Reader *reader, ReaderModule module) {
    if (!ARRAY_PUSH(reader->modules, module)) {
        source_free(&module.source);
        return report_no_memory();
    }
    ReaderModule *added = &ARRAY_LAST(reader->modules);
    if (reader->modules.count > 1 || !reader->stream) {
        Status status = source_decode(&added->source, SOURCE_PROBE);
        if (status != STATUS_OK)
            return status;
        added->latex = parse_is_latex(added, reader->options.open);
    }
    return added->syntax == SYNTAX_LETTERS
               ? import_survey_letters(reader)
               : parse_module(reader, (uint32_t)reader->modules.count - 1);
}

/* Whether a name is found beside the importing file or else in the library, and its path. */
static bool import_search(const Reader *reader, const char *importer, const char *name, size_t size,
                          char path[PATH_MAX], struct stat *facts) {
    if (size == 0 || size >= PATH_MAX)
        return false;
    const char *slash = importer && name[0] != '/' ? strrchr(importer, '/') : NULL;
    /* A file called - is not standard input here. */
    const char *folder = slash ? importer : "./";
    int folder_size = slash ? (int)(slash + 1 - importer) : size == 1 && name[0] == '-' ? 2 : 0;
    if (snprintf(path, PATH_MAX, "%.*s%.*s", folder_size, folder, (int)size, name) < PATH_MAX &&
        stat(path, facts) == 0)
        return true;
    const char *library = reader->options.library;
    return library && name[0] != '/' &&
           snprintf(path, PATH_MAX, "%s/%.*s", library, (int)size, name) < PATH_MAX &&
           stat(path, facts) == 0;
}

/* Fills in which file the module is, and its path. */
static Status import_locate(const Reader *reader, const Source *source, ModuleImport import,
                            char path[PATH_MAX], ReaderModule *module) {
    struct stat facts = {0};
    const char *name = source->text + import.start;
    size_t size = import.end - import.start;
    int shown = size < PATH_MAX ? (int)size : PATH_MAX;
    bool found = import_search(reader, source->path, name, size, path, &facts);
    if (!found) {
        /* The importing file's accents may have been decomposed since it was written. */
        TextBuffer composed = {0};
        if (!unicode_compose(name, (size_t)shown, &composed))
            return report_no_memory();
        found = import_search(reader, source->path, composed.items, composed.count, path, &facts);
        ARRAY_FREE(composed);
    }
    module->device = facts.st_dev;
    module->inode = facts.st_ino;
    module->embedded = !found && size == strlen(PRELUDE_NAME) && !memcmp(name, PRELUDE_NAME, size);
    if (module->embedded)
        return STATUS_OK;
    if (!found)
        diagnostic_error(source, import.start,
                         "cannot find \"%.*s\" %s or among the installed libraries", shown, name,
                         source->path ? "beside this file" : "in the current directory");
    else if (!S_ISREG(facts.st_mode))
        diagnostic_error(source, import.start, "cannot import %s: it is not a regular file", path);
    else
        return STATUS_OK;
    return STATUS_TROUBLE;
}

static Status import_report_cycle(const Reader *reader, uint32_t importer, uint32_t imported) {
    const ReaderModule *modules = reader->modules.items;
    for (uint32_t at = importer;; at = modules[at].importer) {
        const ReaderModule *module = &modules[at];
        uint32_t offset = module->imports.items[module->imports_found - 1].start;
        if (at == importer)
            diagnostic_error(&module->source, offset, "import cycle: %s imports itself",
                             modules[imported].source.label);
        else
            diagnostic_note(&module->source, offset, "by way of this import");
        if (at == imported)
            return STATUS_TROUBLE;
    }
}

static Status import_load(Reader *reader, const char *path, ReaderModule *module) {
    if (module->embedded) {
        module->source =
            (Source){.label = PRELUDE_NAME, .text = prelude_text, .size = strlen(prelude_text)};
        return STATUS_OK;
    }
    uint32_t label = names_add_string(&reader->paths, path);
    if (label == NAME_NONE)
        return report_no_memory();
    return source_load(names_text(&reader->paths, label), false, &module->source);
}

static bool import_is_same(const ReaderModule *known, const ReaderModule *module) {
    if (module->embedded)
        return known->embedded;
    return known->source.path && known->device == module->device && known->inode == module->inode;
}

/* Follows the next import of the current module, and makes the module current if it is new. */
static Status import_next(Reader *reader, uint32_t *current) {
    ReaderModule *importer = &reader->modules.items[*current];
    ModuleImport *import = &importer->imports.items[importer->imports_found++];
    char path[PATH_MAX];
    ReaderModule module = {.syntax = SYNTAX_LAM,
                           .importer = *current,
                           .via = *current == 0 ? import->start : importer->via};
    Status status = import_locate(reader, &importer->source, *import, path, &module);
    if (status != STATUS_OK)
        return status;
    for (import->module = 0; import->module < reader->modules.count; import->module++) {
        const ReaderModule *known = &reader->modules.items[import->module];
        if (import_is_same(known, &module))
            return known->resolved ? STATUS_OK
                                   : import_report_cycle(reader, *current, import->module);
    }
    status = import_load(reader, path, &module);
    if (status != STATUS_OK)
        return status;
    module.source.quiet = importer->source.quiet;
    *current = import->module;
    return import_add(reader, module);
}

Status import_all(Reader *reader, ReaderModule input) {
    input.importer = READER_NONE;
    struct stat facts;
    if (input.source.path && stat(input.source.path, &facts) == 0) {
        input.device = facts.st_dev;
        input.inode = facts.st_ino;
    }
    Status status = import_add(reader, input);
    for (uint32_t current = 0; status == STATUS_OK && current != READER_NONE;) {
        ReaderModule *module = &reader->modules.items[current];
        if (module->imports_found < module->imports.count) {
            status = import_next(reader, &current);
            reader->import_failed = status != STATUS_OK;
            continue;
        }
        if (module->syntax == SYNTAX_LETTERS)
            status = import_parse_letters(reader);
        if (status == STATUS_OK)
            status = scope_resolve(reader, current);
        module->resolved = true;
        current = module->importer;
    }
    return status == STATUS_OK ? unbound_report(reader) : status;
}

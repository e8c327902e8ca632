/* Finds, loads and orders the modules of one input. Each file is read once. */
#include "frontend/read/reader.h"
#include "frontend/report.h"

#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

/* How far to look for the zero bytes of UTF-16 without a byte-order mark. */
enum { IMPORT_PROBE = 1024 };

/* Takes over the module's source, also when it fails. */
static Status import_add(Reader *reader, ReaderModule module, bool nameless) {
    if (!ARRAY_PUSH(reader->modules, module)) {
        source_free(&module.source);
        return report_no_memory();
    }
    Status status = source_decode(&ARRAY_LAST(reader->modules).source, IMPORT_PROBE);
    if (status != STATUS_OK)
        return status;
    return parse_module(reader, (uint32_t)reader->modules.count - 1, nameless);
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

static Status import_locate(const Reader *reader, const Source *source, ModuleImport import,
                            char path[PATH_MAX], struct stat *facts) {
    const char *name = source->text + import.start;
    size_t size = import.end - import.start;
    int shown = size < PATH_MAX ? (int)size : PATH_MAX;
    bool found = import_search(reader, source->path, name, size, path, facts);
    if (!found) {
        /* The importing file's accents may have been decomposed since it was written. */
        TextBuffer composed = {0};
        if (!unicode_compose(name, (size_t)shown, &composed))
            return report_no_memory();
        found = import_search(reader, source->path, composed.items, composed.count, path, facts);
        ARRAY_FREE(composed);
    }
    if (!found)
        report_error(source, import.start,
                     "cannot find \"%.*s\" %s or among the installed libraries", shown, name,
                     source->path ? "beside this file" : "in the current directory");
    else if (!S_ISREG(facts->st_mode))
        report_error(source, import.start, "cannot import %s: it is not a regular file", path);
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
            report_error(&module->source, offset, "import cycle: %s imports itself",
                         modules[imported].source.label);
        else
            report_note(&module->source, offset, "by way of this import");
        if (at == imported)
            return STATUS_TROUBLE;
    }
}

/* Follows the next import of the current module, and makes the module current if it is new. */
static Status import_next(Reader *reader, uint32_t *current) {
    ReaderModule *importer = &reader->modules.items[*current];
    ModuleImport *import = &importer->imports.items[importer->imports_found++];
    char path[PATH_MAX];
    struct stat facts;
    Status status = import_locate(reader, &importer->source, *import, path, &facts);
    if (status != STATUS_OK)
        return status;
    for (import->module = 0; import->module < reader->modules.count; import->module++) {
        const ReaderModule *known = &reader->modules.items[import->module];
        if (known->source.path && known->device == facts.st_dev && known->inode == facts.st_ino)
            return known->resolved ? STATUS_OK
                                   : import_report_cycle(reader, *current, import->module);
    }
    ReaderModule module = {.device = facts.st_dev, .inode = facts.st_ino, .importer = *current};
    uint32_t label = names_add_string(&reader->paths, path);
    if (label == NAME_NONE)
        return report_no_memory();
    status = source_load(names_text(&reader->paths, label), false, &module.source);
    if (status != STATUS_OK)
        return status;
    *current = import->module;
    return import_add(reader, module, false);
}

Status import_all(Reader *reader, Source source, bool nameless) {
    ReaderModule input = {.source = source, .importer = READER_NONE};
    struct stat facts;
    if (source.path && stat(source.path, &facts) == 0) {
        input.device = facts.st_dev;
        input.inode = facts.st_ino;
    }
    Status status = import_add(reader, input, nameless);
    for (uint32_t current = 0; status == STATUS_OK && current != READER_NONE;) {
        ReaderModule *module = &reader->modules.items[current];
        if (module->imports_found < module->imports.count) {
            status = import_next(reader, &current);
        } else {
            status = scope_resolve(reader, current);
            module->resolved = true;
            current = module->importer;
        }
    }
    return status;
}

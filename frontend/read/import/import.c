/* Searches for an imported file, and recognizes one that has been loaded already. */
#include "frontend/read/import/import.h"

#include "frontend/source_file.h"

#include <stdio.h>

#define PRELUDE_NAME "prelude.lam"

/* Looks for a name beside the importing file, then in the library. Sets the path if it is found. */
static bool import_search(const Reader *reader, const char *importer, const char *name, size_t size,
                          char path[FILENAME_MAX], FileIdentity *file) {
    if (size == 0 || size >= FILENAME_MAX)
        return false;
    const char *slash = importer && name[0] != '/' ? strrchr(importer, '/') : NULL;
    /* A file called - is not standard input here. */
    const char *folder = slash ? importer : "./";
    int folder_size = slash ? (int)(slash + 1 - importer) : size == 1 && name[0] == '-' ? 2 : 0;
    if (snprintf(path, FILENAME_MAX, "%.*s%.*s", folder_size, folder, (int)size, name) <
            FILENAME_MAX &&
        files_identify(path, file))
        return true;
    const char *library = reader->options.library;
    return library && name[0] != '/' &&
           snprintf(path, FILENAME_MAX, "%s/%.*s", library, (int)size, name) < FILENAME_MAX &&
           files_identify(path, file);
}

/* Sets the module's file and the path, or marks the module as the built-in prelude. */
static Status import_locate(const Reader *reader, const Source *source, ModuleImport import,
                            char path[FILENAME_MAX], ReaderModule *module) {

    const char *name = source->text + import.start;
    size_t size = import.end - import.start;
    int shown = size < FILENAME_MAX ? (int)size : FILENAME_MAX;
    bool found = import_search(reader, source->path, name, size, path, &module->file);
    if (!found) {
        /* An editor may have decomposed the accents in the import, so try the composed form. */
        TextBuffer composed = {0};
        if (!unicode_compose(name, (size_t)shown, &composed))
            return report_no_memory();
        found = import_search(reader, source->path, composed.items, composed.count, path,
                              &module->file);
        ARRAY_FREE(composed);
    }

    module->embedded = !found && size == strlen(PRELUDE_NAME) && !memcmp(name, PRELUDE_NAME, size);
    if (module->embedded)
        return STATUS_OK;
    if (!found)
        return diagnostic_error(
            source, import.start, "cannot find \"%.*s\" %s or among the installed libraries", shown,
            name, source->path ? "beside this file" : "in the current directory");
    if (!module->file.regular)
        return diagnostic_error(source, import.start, "cannot import %s: it is not a regular file",
                                path);
    return STATUS_OK;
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
    return source_file_load(names_text(&reader->paths, label), false, &module->source);
}

static bool import_is_same(const ReaderModule *known, const ReaderModule *module) {
    if (module->embedded)
        return known->embedded;
    return known->source.path && known->file.device == module->file.device &&
           known->file.inode == module->file.inode;
}

Status import_next(Reader *reader, uint32_t current, ReaderModule *module) {
    ReaderModule *importer = &reader->modules.items[current];
    ModuleImport *import = &importer->imports.items[importer->imports_found++];
    char path[FILENAME_MAX];
    *module = (ReaderModule){.syntax = SYNTAX_LAM,
                             .importer = current,
                             .via = current == 0 ? import->start : importer->via};
    Status status = import_locate(reader, &importer->source, *import, path, module);
    if (status != STATUS_OK)
        return status;
    for (import->module = 0; import->module < reader->modules.count; import->module++) {
        const ReaderModule *known = &reader->modules.items[import->module];
        if (import_is_same(known, module))
            return known->resolved ? STATUS_OK
                                   : import_report_cycle(reader, current, import->module);
    }
    status = import_load(reader, path, module);
    module->source.quiet = importer->source.quiet;
    return status;
}

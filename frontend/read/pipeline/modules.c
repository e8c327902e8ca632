/* A depth-first walk over the imports. A module is parsed when it is first reached, and resolved
 * when all its imports have been. The modules' `importer` fields are the stack of the walk. */
#include "frontend/read/pipeline/modules.h"

#include "frontend/read/advice/warn.h"
#include "frontend/read/import/import.h"
#include "frontend/read/lex/latex.h"
#include "frontend/read/parse/parse.h"
#include "frontend/read/pipeline/name_check.h"
#include "frontend/read/resolve/binding_groups.h"
#include "frontend/source_file.h"

static void modules_mark_word(Reader *reader, uint32_t definition) {
    reader->meanings.items[reader->definitions.items[definition].name].word = true;
}

/* Under --from letters, how a word is cut depends on all that the input defines and imports. So the
 * input is parsed twice. This first parse finds the defined names and the imports, and is undone.
 */
static Status modules_find_words(Reader *reader) {
    size_t tree = reader->tree.count, uses = reader->uses.count;
    ReaderModule *input = reader->modules.items;
    Status status = parse_module(reader, 0);
    if (status != STATUS_OK)
        return status;
    for (uint32_t own = input->first_definition; own < input->end_definition; own++)
        modules_mark_word(reader, own);
    reader->tree.count = tree;
    reader->uses.count = uses;
    reader->definitions.count = input->end_definition = input->first_definition;
    reader->terms.count = reader->assertions.count = 0;
    reader->written = input->recursions.count = input->warnings.count = 0;
    return status;
}

/* The second parse under --from letters, once the imports have been resolved. */
static Status modules_parse_letters(Reader *reader) {
    ReaderModule *input = reader->modules.items;
    size_t imports = input->imports.count;
    for (size_t i = 0; i < imports; i++) {
        const IndexArray *exports = &reader->modules.items[input->imports.items[i].module].exports;
        for (size_t j = 0; j < exports->count; j++)
            modules_mark_word(reader, exports->items[j]);
    }
    reader->cut_words = false;
    input->words_known = true;
    Status status = parse_module(reader, 0);
    input->imports.count = imports;
    return status;
}

/* Adds a module to the reader, decodes it and parses it. A stream has decoded its input already. */
static Status modules_add(Reader *reader, ReaderModule module) {
    if (!ARRAY_PUSH(reader->modules, module)) {
        source_free(&module.source);
        return report_no_memory();
    }
    ReaderModule *added = &ARRAY_LAST(reader->modules);
    if (reader->modules.count > 1 || !reader->stream) {
        Status status = source_file_decode(&added->source, SOURCE_PROBE);
        if (status != STATUS_OK)
            return status;
        added->latex = latex_detect(&added->source, added->syntax, reader->options.open);
    }
    return added->syntax == SYNTAX_LETTERS
               ? modules_find_words(reader)
               : parse_module(reader, (uint32_t)reader->modules.count - 1);
}

Status modules_load(Reader *reader, ReaderModule input) {
    uint32_t first = (uint32_t)reader->definitions.count;
    input.importer = READER_NONE;
    if (input.source.path)
        files_identify(input.source.path, &input.file);
    Status status = modules_add(reader, input);
    for (uint32_t current = 0; status == STATUS_OK && current != READER_NONE;) {
        ReaderModule *module = &reader->modules.items[current], imported;
        if (module->imports_found < module->imports.count) {
            status = import_next(reader, current, &imported);
            if (status == STATUS_OK && imported.source.label) {
                current = (uint32_t)reader->modules.count;
                status = modules_add(reader, imported);
            }
            reader->import_failed = status != STATUS_OK;
            continue;
        }
        if (module->syntax == SYNTAX_LETTERS)
            status = modules_parse_letters(reader);
        if (status == STATUS_OK)
            status = name_check_module(reader, current);
        module->resolved = true;
        current = module->importer;
    }
    if (status == STATUS_OK)
        status = binding_groups_find(reader, first);
    if (status == STATUS_OK && reader->options.takes_input)
        warn_of_string_program(reader);
    return status == STATUS_OK ? name_check_imports(reader) : status;
}

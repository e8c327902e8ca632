/* Chooses the syntax of an input, loads it, and expands its terms. */
#include "frontend/read/pipeline/pipeline.h"

#include "frontend/read/blc/blc_file.h"
#include "frontend/read/expand/expand.h"
#include "frontend/read/expand/expand_definitions.h"
#include "frontend/read/expand/expand_outline.h"
#include "frontend/read/pipeline/modules.h"
#include "frontend/read/pipeline/other_syntax.h"

Syntax pipeline_syntax(const ReadOptions *options, const char *path) {
    if (options->syntax != SYNTAX_BY_EXTENSION)
        return options->syntax;
    const char *dot = path ? strrchr(path, '.') : NULL;
    if (!dot || (dot[1] | 0x20) != 'b' || (dot[2] | 0x20) != 'l' || (dot[3] | 0x20) != 'c')
        return SYNTAX_LAM;
    /* Case does not matter, except that .Blc is a customary extension for packed bits. */
    if (strcmp(dot + 4, "8") == 0 || strcmp(dot, ".Blc") == 0)
        return SYNTAX_BLC8;
    return dot[4] ? SYNTAX_LAM : SYNTAX_BLC;
}

Status pipeline_expand_main(Reader *reader, Terms *terms) {
    const ReaderModule *input = &reader->modules.items[0];
    uint32_t definition = reader_main(reader);
    if (definition != READER_NONE) {
        size_t offset = reader_input_offset(reader, &reader->definitions.items[definition]);
        Status status = expand_definition(reader, definition, terms);
        if (status == STATUS_OK)
            *(uint32_t *)terms->lines = (uint32_t)source_place(&input->source, offset).line;
        return status;
    }
    if (reader->assertions.count > 0)
        return diagnostic_error(&input->source, reader->assertions.items[0].sides[0].offset,
                                "there are assertions, but no term and no 'main' (an assertion is "
                                "not run; 'lamc test' checks it)");
    if (input->first_definition == input->end_definition)
        return diagnostic_error(&input->source, 0, "there is no term here");
    return diagnostic_error(&input->source,
                            reader->definitions.items[input->end_definition - 1].offset,
                            "there are definitions, but no term and no 'main' (a term starts in "
                            "column 1, or after ';' or 'in')");
}

/* Adds the input's definitions to the session's. Room in reader->kept must have been reserved. */
static void pipeline_keep_definitions(Reader *reader) {
    const IndexArray *exports = &reader->modules.items[0].exports;
    for (size_t i = 0; i < exports->count; i++) {
        uint32_t name = reader->definitions.items[exports->items[i]].name;
        if (reader->meanings.items[name].kept == 0)
            reader->kept.items[reader->kept.count++] = name;
        reader->meanings.items[name].kept = exports->items[i] + 1;
    }
}

/* Copies the paths of the imported files into the terms, and frees the terms if that fails. */
static Status pipeline_list_imports(const Reader *reader, Terms *terms) {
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

/* Copies a table into an arena. Its nodes are NULL when memory runs out. */
static CodeTable pipeline_copy_table(const CodeTable *table, Arena *arena) {
    const char **names = arena_alloc(arena, table->name_count, sizeof *names);
    for (uint32_t i = 0; names && i < table->name_count; i++)
        if (!(names[i] = arena_copy(arena, table->names[i], strlen(table->names[i]))))
            names = NULL;
    const CodeNode *nodes =
        names ? arena_copy(arena, table->nodes, table->size * sizeof *nodes) : NULL;
    return (CodeTable){nodes, table->size, names, table->name_count};
}

/* Adds the input's definitions to the terms, and frees the terms if that fails. */
static Status pipeline_add_definitions(Reader *reader, Terms *terms) {
    Terms scope;
    Status status = expand_scope(reader, &scope);
    if (status == STATUS_OK && scope.count > 0) {
        terms->definitions = pipeline_copy_table(scope.tables, terms->arena);
        status = terms->definitions.nodes ? STATUS_OK : report_no_memory();
    }
    terms_free(&scope);
    if (status != STATUS_OK)
        terms_free(terms);
    return status;
}

void pipeline_forget(Reader *reader, const Reader *before) {
    reader->tree.count = before->tree.count;
    reader->uses.count = before->uses.count;
    reader->definitions.count = before->definitions.count;
    reader->groups.count = before->groups.count;
    reader->members.count = before->members.count;
}

/* The outline comes first, because expanding the terms frees the source. */
static Status pipeline_expand(Reader *reader, Terms *terms) {
    const ReadOptions *options = &reader->options;
    Outline outline = {0};
    Arena *arena = NULL;
    Status status = options->assertions || options->folded
                        ? expand_outline(reader, &outline, &arena)
                        : STATUS_OK;
    if (status == STATUS_OK)
        status = reader->terms.count > 0 || reader->session || options->assertions
                     ? expand_terms(reader, terms)
                     : pipeline_expand_main(reader, terms);
    if (status == STATUS_OK) {
        terms->outline = outline;
        terms->outline_arena = arena;
    } else {
        arena_close(arena);
    }
    return status;
}

/* Reads any syntax but BLC. Unless a session keeps the definitions, the input leaves no trees
 * behind. */
static Status pipeline_read_items(Reader *reader, Source source, Syntax syntax, Terms *terms) {
    const Reader before = *reader; /* for the counts of its arrays */
    Status status = modules_load(reader, (ReaderModule){.source = source, .syntax = syntax});
    if (status == STATUS_TROUBLE && !reader->import_failed)
        other_syntax_suggest(&reader->modules.items[0].source, syntax, &reader->options);

    size_t defined = reader->definitions.count - before.definitions.count;
    if (status == STATUS_OK && reader->session &&
        !ARRAY_RESERVE(reader->kept, reader->kept.count + defined))
        status = report_no_memory();
    if (status == STATUS_OK)
        status = pipeline_expand(reader, terms);
    if (status == STATUS_OK && !reader->session && reader->modules.count > 1)
        status = pipeline_list_imports(reader, terms);
    if (status == STATUS_OK && reader->options.definitions)
        status = pipeline_add_definitions(reader, terms);
    if (status == STATUS_OK && reader->session && defined > 0)
        pipeline_keep_definitions(reader);
    else
        pipeline_forget(reader, &before);
    reader_end_input(reader);
    return status;
}

Status pipeline_read(Reader *reader, Source source, Syntax syntax, Terms *terms) {
    *terms = (Terms){0};
    if (source.size == 0)
        source.text = "";
    if (syntax != SYNTAX_BLC && syntax != SYNTAX_BLC8)
        return pipeline_read_items(reader, source, syntax, terms);
    Status status = blc_file_read(&source, syntax == SYNTAX_BLC8, reader->options.open, terms);
    if (status == STATUS_TROUBLE && syntax == SYNTAX_BLC)
        other_syntax_suggest(&source, syntax, &reader->options);
    source_free(&source);
    return status;
}

Status pipeline_read_file(Reader *reader, const char *path, Terms *terms) {
    *terms = (Terms){0};
    Syntax syntax = pipeline_syntax(&reader->options, path);
    Source source;
    Status status = source_file_load(path, syntax == SYNTAX_BLC8, &source);
    return status == STATUS_OK ? pipeline_read(reader, source, syntax, terms) : status;
}

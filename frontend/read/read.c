/* Reads a file, a text or an argument, each with a reader of its own. */
#include "frontend/read.h"

#include "frontend/definitions.h"
#include "frontend/read/lex/lexer.h"
#include "frontend/read/pipeline/pipeline.h"
#include "frontend/read/pipeline/predefine.h"
#include "frontend/source_file.h"

void read_on_progress(void (*call)(double share)) {
    reader_progress_hook = call;
}

Status read_file(const char *path, const ReadOptions *options, Terms *terms) {
    Reader reader = {.options = *options};
    Status status = pipeline_read_file(&reader, path, terms);
    reader_free(&reader);
    return status;
}

Status read_text(const char *label, const char *text, size_t size, const ReadOptions *options,
                 Terms *terms) {
    Reader reader = {.options = *options};
    Source source = {.label = label, .text = text, .size = size};
    Status status = pipeline_read(&reader, source, pipeline_syntax(options, NULL), terms);
    reader_free(&reader);
    return status;
}

/* Whether a text in the named syntax has a list, or something else in brackets. */
static bool read_finds_bracket(const Source *source) {
    if (source->size == 0 || !memchr(source->text, '[', source->size))
        return false;
    Lexer lexer = {.text = source->text, .size = source->size};
    Token token = lexer_token(&lexer, 0);
    while (token.kind != TOKEN_END && token.kind != TOKEN_UNCLOSED_COMMENT &&
           source->text[token.start] != '[')
        token = lexer_token(&lexer, token.end);
    return token.kind != TOKEN_END && token.kind != TOKEN_UNCLOSED_COMMENT;
}

static Status read_borrow_cells(Reader *reader, ProgramDefinitions program) {
    static const char *const names[] = {"cons", "nil"};
    CodeTable definitions = {0};
    Status status = program.get(program.context, &definitions);
    Arena *arena = arena_open(NULL);
    for (size_t i = 0; i < 2 && status == STATUS_OK; i++) {
        ListedDefinition listed = definitions_find(&definitions, names[i]);
        if (!listed.term)
            continue;
        CodeTable term = arena ? definitions_extract(&definitions, listed, arena) : (CodeTable){0};
        if (!term.nodes || predefine(reader, names[i], &term) == NAME_NONE)
            status = report_no_memory();
    }
    arena_close(arena);
    return status;
}

Status read_argument(const char *argument, const ReadOptions *options, ProgramDefinitions program,
                     Terms *terms) {
    *terms = (Terms){0};
    bool in_file = argument[0] == '@';
    const char *label = in_file ? argument + 1 : "<argument>";
    Reader reader = {.options = *options};
    reader.options.definitions = false;
    if (!in_file && options->syntax == SYNTAX_BLC8) /* a command line cannot hold packed bits */
        reader.options.syntax = SYNTAX_LAM;
    Syntax syntax = pipeline_syntax(&reader.options, in_file ? label : NULL);
    Source source = {.label = label, .text = argument, .size = strlen(argument)};
    Status status = in_file ? source_file_load(label, syntax == SYNTAX_BLC8, &source) : STATUS_OK;
    if (status != STATUS_OK)
        return status;
    if (syntax == SYNTAX_LAM && program.get && read_finds_bracket(&source))
        status = read_borrow_cells(&reader, program);
    if (status == STATUS_OK)
        status = pipeline_read(&reader, source, syntax, terms);
    else
        source_free(&source);
    reader_free(&reader);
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

/* A session is a reader that keeps its definitions. */
#include "frontend/session.h"

#include "frontend/read/expand/expand.h"
#include "frontend/read/lex/latex.h"
#include "frontend/read/parse/parse.h"
#include "frontend/read/pipeline/pipeline.h"

#include <stdio.h>

Session *session_open(const ReadOptions *options) {
    Session *session = malloc(sizeof *session);
    if (session)
        *session = (Reader){.options = *options, .session = true};
    return session;
}

void session_close(Session *session) {
    if (session)
        reader_free(session);
    free(session);
}

Status session_read(Session *session, const char *label, const char *text, size_t size,
                    Terms *terms) {

    return pipeline_read(session, (Source){.label = label, .text = text, .size = size},
                         pipeline_syntax(&session->options, NULL), terms);
}

Status session_import(Session *session, const char *name) {
    char text[FILENAME_MAX + sizeof "import \"\""];
    snprintf(text, sizeof text, "import \"%s\"", name);
    Terms terms;
    Status status = pipeline_read(
        session, (Source){.label = name, .text = text, .size = strlen(text)}, SYNTAX_LAM, &terms);
    terms_free(&terms);
    return status;
}

Status session_load(Session *session, const char *path, Terms *terms) {
    return pipeline_read_file(session, path, terms);
}

bool session_incomplete(const Session *session, const char *text, size_t size) {
    Reader reader = {.options = session->options};
    Syntax syntax = pipeline_syntax(&reader.options, NULL);
    if (syntax == SYNTAX_BLC || syntax == SYNTAX_BLC8 || size > SOURCE_MAX_SIZE)
        return false;
    ReaderModule module = {.source = {.text = text, .size = size, .quiet = true}, .syntax = syntax};
    module.latex = latex_detect(&module.source, syntax, reader.options.open);
    if (ARRAY_PUSH(reader.modules, module))
        parse_module(&reader, 0);
    bool unfinished = reader.unfinished;
    reader_free(&reader);
    return unfinished;
}

size_t session_name_count(const Session *session) {
    return session->kept.count;
}

const char *session_name(const Session *session, size_t index) {
    return names_text(&session->names, session->kept.items[index]);
}

Status session_definition(Session *session, size_t index, Terms *terms) {

    *terms = (Terms){0};
    return expand_definition(session, session->meanings.items[session->kept.items[index]].kept - 1,
                             terms);
}

/* A session is a reader that keeps its definitions. */
#include "frontend/session.h"

#include "frontend/read/common/reader.h"

#include <limits.h>
#include <stdio.h>

struct Session {
    Reader reader;
};

Session *session_open(const ReadOptions *options) {
    Session *session = malloc(sizeof *session);
    if (session)
        session->reader = (Reader){.options = *options, .session = true};
    return session;
}

void session_close(Session *session) {
    if (session)
        reader_free(&session->reader);
    free(session);
}

Status session_read(Session *session, const char *label, const char *text, size_t size,
                    Terms *terms) {
    Reader *reader = &session->reader;
    return reader_read_source(reader, (Source){.label = label, .text = text, .size = size},
                              reader_syntax(&reader->options, NULL), terms);
}

Status session_import(Session *session, const char *name) {
    char text[PATH_MAX + sizeof "import \"\""];
    snprintf(text, sizeof text, "import \"%s\"", name);
    Terms terms;
    Status status = reader_read_source(&session->reader,
                                       (Source){.label = name, .text = text, .size = strlen(text)},
                                       SYNTAX_LAM, &terms);
    terms_free(&terms);
    return status;
}

Status session_load(Session *session, const char *path, Terms *terms) {
    return reader_read_file(&session->reader, path, terms);
}

bool session_incomplete(const Session *session, const char *text, size_t size) {
    Reader reader = {.options = session->reader.options};
    Syntax syntax = reader_syntax(&reader.options, NULL);
    if (syntax == SYNTAX_BLC || syntax == SYNTAX_BLC8 || size > SOURCE_MAX_SIZE)
        return false;
    ReaderModule module = {.source = {.text = text, .size = size, .quiet = true}, .syntax = syntax};
    module.latex = parse_is_latex(&module, reader.options.open);
    if (ARRAY_PUSH(reader.modules, module))
        parse_module(&reader, 0);
    bool unfinished = reader.unfinished;
    reader_free(&reader);
    return unfinished;
}

size_t session_name_count(const Session *session) {
    return session->reader.kept.count;
}

const char *session_name(const Session *session, size_t index) {
    return names_text(&session->reader.names, session->reader.kept.items[index]);
}

Status session_definition(Session *session, size_t index, Terms *terms) {
    Reader *reader = &session->reader;
    *terms = (Terms){0};
    return expand_definition(reader, reader->meanings.items[reader->kept.items[index]].kept - 1,
                             terms);
}

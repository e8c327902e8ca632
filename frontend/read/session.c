/* A session is a reader that keeps its definitions. */
#include "frontend/session.h"

#include "frontend/read/reader.h"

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
    return reader_read_text(&session->reader, label, text, size, terms);
}

Status session_load(Session *session, const char *path, Terms *terms) {
    return reader_read_file(&session->reader, path, terms);
}

bool session_incomplete(const Session *session, const char *text, size_t size) {
    Reader reader = {.options = session->reader.options};
    Syntax syntax = reader.options.syntax;
    if (syntax == SYNTAX_BLC || syntax == SYNTAX_BLC8 || size > SOURCE_MAX_SIZE)
        return false;
    ReaderModule module = {.source = {.text = text, .size = size, .quiet = true}};
    if (ARRAY_PUSH(reader.modules, module))
        parse_module(&reader, 0, syntax == SYNTAX_DEBRUIJN);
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

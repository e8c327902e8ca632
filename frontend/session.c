/* A session is a reader that keeps its definitions. */
#include "frontend/session.h"

#include "frontend/reader.h"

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

static bool session_parse_is_unfinished(const char *text, size_t size, bool nameless) {
    Reader reader = {.options = {.open = true}};
    ReaderModule module = {.source = {.text = text, .size = size, .quiet = true}};
    if (size <= SOURCE_MAX_SIZE && ARRAY_PUSH(reader.modules, module))
        parse_module(&reader, 0, nameless);
    bool unfinished = reader.unfinished;
    reader_free(&reader);
    return unfinished;
}

bool session_incomplete(const char *text, size_t size) {
    return session_parse_is_unfinished(text, size, false);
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

/* A session is a reader that keeps its definitions. */
#include "frontend/session.h"

#include "frontend/read/expand/expand.h"
#include "frontend/read/expand/expand_definitions.h"
#include "frontend/read/pipeline/pipeline.h"
#include "frontend/read/pipeline/predefine.h"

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

void session_set_folded(Session *session, bool folded) {
    session->options.folded = folded;
}

Status session_read(Session *session, const char *label, const char *text, size_t size,
                    Terms *terms) {

    return pipeline_read(session, (Source){.label = label, .text = text, .size = size},
                         pipeline_syntax(&session->options, NULL), terms);
}

Status session_read_with(Session *session, const char *name, const CodeTable *term,
                         const char *label, const char *text, size_t size, Terms *terms) {
    if (reader_find_meaning(session, name, strlen(name)).kept)
        return session_read(session, label, text, size, terms);
    const Reader before = *session; /* for the counts of its arrays */
    uint32_t number = predefine(session, name, term);
    if (number == NAME_NONE)
        return report_no_memory();
    Status status = session_read(session, label, text, size, terms);
    NameMeaning *meaning = &session->meanings.items[number];
    /* If the text has defined the name, the pipeline took that for a second definition. It has
     * reserved room for the name all the same. */
    if (meaning->kept == before.definitions.count + 1)
        meaning->kept = 0;
    else
        session->kept.items[session->kept.count++] = number;
    if (session->definitions.count == before.definitions.count + 1)
        pipeline_forget(session, &before);
    return status;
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

size_t session_name_count(const Session *session) {
    return session->kept.count;
}

const char *session_name(const Session *session, size_t index) {
    return names_text(&session->names, session->kept.items[index]);
}

Status session_definition(Session *session, size_t index, Terms *terms) {

    *terms = (Terms){0};
    return expand_definition(session, session_definition_number(session, index), terms);
}

uint32_t session_definition_count(const Session *session) {
    return (uint32_t)session->definitions.count;
}

uint32_t session_definition_number(const Session *session, size_t index) {
    return session->meanings.items[session->kept.items[index]].kept - 1;
}

Status session_list(Session *session, const size_t *indices, size_t count, Terms *terms) {
    uint32_t *numbers = calloc(count, sizeof *numbers);
    if (!numbers)
        return report_no_memory();
    for (size_t i = 0; i < count; i++)
        numbers[i] = session_definition_number(session, indices[i]);
    Status status = expand_listed(session, numbers, count, true, terms);
    free(numbers);
    return status;
}

Status session_scope(Session *session, Terms *terms) {
    uint32_t *numbers = calloc(session->kept.count + 1, sizeof *numbers);
    if (!numbers)
        return report_no_memory();
    size_t count = 0;
    for (int imported = 0; imported < 2; imported++)
        for (size_t i = 0; i < session->kept.count; i++) {
            uint32_t number = session_definition_number(session, i);
            if ((session->definitions.items[number].module != 0) == imported)
                numbers[count++] = number;
        }
    Status status = expand_listed(session, numbers, count, false, terms);
    free(numbers);
    return status;
}

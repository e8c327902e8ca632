/* Sessions: what they keep, what they forget, and which inputs need another line. */
#include "frontend/session.h"
#include "tests/support/readback.h"
#include "tests/support/tap.h"

/* Checks the numerals that some terms give, or "refused", and frees the terms. */
static void check_terms(Status status, Terms *terms, const char *expected, const char *what) {
    char all[64] = "";
    for (size_t i = 0; i < terms->count && status == STATUS_OK; i++) {
        PieceArray pieces = {0};
        readback_normalize(&terms->tables[i], 100000, &pieces);
        char *text = readback_print(&terms->tables[i], &pieces, FORMAT_NAT, &status);
        snprintf(all + strlen(all), sizeof all - strlen(all), "%s", text);
        free(text);
        ARRAY_FREE(pieces);
    }
    tap_equal_text(status == STATUS_OK ? all : "refused", expected, "%s", what);
    terms_free(terms);
}

static void enter(Session *session, const char *text, const char *expected) {
    Terms terms;
    messages_begin();
    Status status = session_read(session, "line", text, strlen(text), &terms);
    free(messages_end());
    check_terms(status, &terms, expected, text);
}

static void test_definitions(void) {
    Session *session = session_open(&(ReadOptions){.library = "lib"});
    enter(session, "", "");
    enter(session, "a = 2", "");
    enter(session, "let b = a a", "");
    enter(session, "a; b", "2\n4\n");
    enter(session, "a = 3; a; b", "3\n4\n");
    enter(session, "a = 5; c = 1; d = nothing", "refused");
    enter(session, "a = 5; c = (\\b. b", "refused");
    enter(session, "a = 5; c = 40000000; c; c", "refused");
    enter(session, "c", "refused");
    enter(session, "a; b", "3\n4\n");
    tap_ok(session_name_count(session) == 2 && strcmp(session_name(session, 0), "a") == 0 &&
               strcmp(session_name(session, 1), "b") == 0,
           "each name is listed once");
    Terms terms;
    check_terms(session_definition(session, 1, &terms), &terms, "4\n", "the table of b");
    enter(session, "main = 7", "");
    enter(session, "import \"prelude.lam\"", "");
    enter(session, "succ = 9", "");
    enter(session, "factorial a; succ", "6\n9\n");
    check_terms(session_load(session, "lib/prelude.lam", &terms), &terms, "", "loading a file");
    enter(session, "succ b", "5\n");
    session_close(session);
}

static void test_warnings(void) {
    static const struct {
        const char *text;
        bool warns;
    } lines[] = {{"f = 1", false}, {"f = \\x. f", true}, {"f = \\x y. f", false}};
    Session *session = session_open(&(ReadOptions){0});
    for (size_t i = 0; i < sizeof lines / sizeof lines[0]; i++) {
        Terms terms;
        messages_begin();
        session_read(session, "line", lines[i].text, strlen(lines[i].text), &terms);
        char *messages = messages_end();
        tap_equal_number(strstr(messages, "warning") != NULL, lines[i].warns, "warning %zu", i);
        free(messages);
        terms_free(&terms);
    }
    session_close(session);
}

static void test_incomplete(void) {
    static const char *const incomplete[] = {"(a b",
                                             "\\x.",
                                             "a =",
                                             "{- a",
                                             "let",
                                             "let a = b;",
                                             "let a = b in",
                                             "\\x. let a = b",
                                             "let a = b;\nc = d;",
                                             "(let a = b in c",
                                             "x =>",
                                             "lambda x:",
                                             "f(a,"};
    static const char *const complete[] = {"",       "a",   "-- (", "let a = b", "let a = b in c",
                                           "a = b;", "a )", "(?",   "a = b",     "\\x x",
                                           "(a;"};
    Session *session = session_open(&(ReadOptions){0});
    messages_begin();
    for (size_t i = 0; i < sizeof incomplete / sizeof incomplete[0]; i++)
        tap_ok(session_incomplete(session, &(PendingScan){0}, incomplete[i], strlen(incomplete[i])),
               "incomplete %zu", i);
    for (size_t i = 0; i < sizeof complete / sizeof complete[0]; i++)
        tap_ok(!session_incomplete(session, &(PendingScan){0}, complete[i], strlen(complete[i])),
               "complete %zu", i);
    char *messages = messages_end();
    tap_equal_text(messages, "", "asking prints nothing");
    free(messages);
    session_close(session);
    session = session_open(&(ReadOptions){.syntax = SYNTAX_DEBRUIJN});
    tap_ok(!session_incomplete(session, &(PendingScan){0}, "\\1", 2) &&
               session_incomplete(session, &(PendingScan){0}, "\\(1", 3),
           "the session's syntax decides");
    session_close(session);
}

int main(void) {
    test_definitions();
    test_warnings();
    test_incomplete();
    return tap_done();
}

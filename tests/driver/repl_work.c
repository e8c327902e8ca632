/* The work that the REPL does for each line and each result, counted. */
#include "driver/result_names.h"
#include "frontend/evaluator.h"
#include "frontend/read/parse/parse.h"
#include "jit/jit.h"
#include "tests/support/tap.h"

static size_t parsed_bytes, engines, evaluated;

/* NOLINTBEGIN(bugprone-reserved-identifier) */
Status __real_parse_module(Reader *reader, uint32_t index);
Status __wrap_parse_module(Reader *reader, uint32_t index);
Status __wrap_parse_module(Reader *reader, uint32_t index) {
    parsed_bytes += reader->modules.items[index].source.size;
    return __real_parse_module(reader, index);
}

Engine *__real_jit_open_table(const CodeTable *table, const CodeTable *arguments, size_t count,
                              const EngineOptions *options);
Engine *__wrap_jit_open_table(const CodeTable *table, const CodeTable *arguments, size_t count,
                              const EngineOptions *options);
Engine *__wrap_jit_open_table(const CodeTable *table, const CodeTable *arguments, size_t count,
                              const EngineOptions *options) {
    engines++;
    return __real_jit_open_table(table, arguments, count, options);
}

bool __real_evaluator_next(Evaluator *evaluator, Piece *piece);
bool __wrap_evaluator_next(Evaluator *evaluator, Piece *piece);
bool __wrap_evaluator_next(Evaluator *evaluator, Piece *piece) {
    uint64_t fuel = evaluator->fuel;
    bool found = __real_evaluator_next(evaluator, piece);
    evaluated += fuel - evaluator->fuel;
    return found;
}
/* NOLINTEND(bugprone-reserved-identifier) */

enum { LINES = 5000, DEFINITIONS = 3000 };

/* The item is its first line, LINES of the middle one, and its last. */
static void check_item(Syntax syntax, const char *first, const char *middle, const char *last) {
    Session *session = session_open(&(ReadOptions){.syntax = syntax});
    TextBuffer text = {0};
    PendingScan scan = {0};
    size_t lines = 0;
    parsed_bytes = 0;
    for (bool more = true; more && lines < LINES + 3; lines++) {
        const char *line = lines == 0 ? first : lines <= LINES ? middle : last;
        more = text_buffer_append(&text, line, strlen(line)) &&
               text_buffer_append(&text, "\n", 1) &&
               session_incomplete(session, &scan, text.items, text.count);
    }
    size_t short_texts = 4096 * 4096 / 2 / strlen(middle);
    tap_ok(lines == LINES + 2 && parsed_bytes < short_texts + 4 * text.count,
           "%s %s ... %s ends at its last line, with %zu bytes parsed", first, middle, last,
           parsed_bytes);
    ARRAY_FREE(text);
    session_close(session);
}

static void define(Session *session, const char *text) {
    Terms terms;
    if (session_read(session, "test", text, strlen(text), &terms) == STATUS_OK)
        terms_free(&terms);
}

static void check_names(Session *session, NamedResult *result, unsigned numeral,
                        const char *names) {
    Piece binders[] = {{.kind = PIECE_ABSTRACTION}, {.kind = PIECE_ABSTRACTION}};
    result_names_begin(result);
    result_names_record(result, binders, 2);
    for (unsigned i = 0; i < numeral; i++)
        result_names_record(result, &(Piece){.kind = PIECE_VARIABLE, .arity = 1}, 1);
    result_names_record(result, &(Piece){.kind = PIECE_VARIABLE, .level = 1}, 1);
    char text[100] = "";
    FILE *out = fmemopen(text, sizeof text, "w");
    engines = evaluated = 0;
    result_names_write(out, result, session, NULL, 1 << 28);
    fclose(out);
    tap_equal_text(text, names, "the names of %u", numeral);
}

static void check_naming(void) {
    Session *session = session_open(&(ReadOptions){0});
    NamedResult result = {0};
    define(session, "succ = \\n f x.f (n f x); d0 = 0; n = 60000");
    for (unsigned i = 1; i < DEFINITIONS; i++) {
        char text[100];
        snprintf(text, sizeof text, "d%u = succ d%u", i, i - 1);
        define(session, text);
    }
    check_names(session, &result, 5, "  -- 5, d5");
    tap_ok(engines == 0 && evaluated < DEFINITIONS * (size_t)2000,
           "a chain of definitions takes %zu steps, and no engine", evaluated);
    check_names(session, &result, 7, "  -- 7, d7");
    tap_ok(engines == 0 && evaluated < 500, "the next result takes %zu steps", evaluated);

    define(session, "d7 = 8; loop = (\\x.x x) (\\x.x x); slow = 17 2 (\\x.x) 8");
    check_names(session, &result, 8, "  -- 8, d7, d8, slow");
    tap_equal_number(engines, 2, "only the slow definitions get an engine");
    check_names(session, &result, 7, "  -- 7");
    tap_ok(engines == 0 && evaluated == 0, "and none is run again for another result");
    result_names_free(&result);
    session_close(session);
}

int main(void) {
    check_item(SYNTAX_LAM, "\\f.(f", "f f f f (f f) f", ")");
    check_item(SYNTAX_LAM, "\\x.", "\\alpha beta gamma.", "x");
    check_item(SYNTAX_LAM, "\\x", "\\alphabetically", "x");
    check_item(SYNTAX_LAM, "let a = 0;", "a = \\x.x x x x;", "in a");
    check_item(SYNTAX_LAM, "b = let a = 0", "1 2 3 4 5 6 7 8", "in a");
    check_item(SYNTAX_LAM, "\\x.", "let y = x x x in", "x");
    check_item(SYNTAX_LAM, "0 {- (", "{- a comment -} )", "-}");
    check_item(SYNTAX_LAM, "(0", "-- ) a comment", ")");
    check_item(SYNTAX_SEXP, "(lambda (f) (f", "f f f [f f] f ; )", "))");
    check_item(SYNTAX_DEBRUIJN0, "[0", "0 0 0 0 0 0 0 0", "]");
    check_naming();
    return tap_done();
}

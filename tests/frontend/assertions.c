/* A loaded input has the text of each assertion, and its sides expand as terms do. */
#include "frontend/read/expand/expand.h"
#include "frontend/read/pipeline/modules.h"
#include "frontend/table.h"
#include "tests/support/tap.h"

static const char text[] = "id x = x\n"
                           "id 0 ==\n"
                           "  \\y.y -- a comment\n"
                           "id; 1 == id;";

static const struct {
    const char *text, *sides[2];
} expected[] = {{"id 0 ==\n  \\y.y", {"(\\id.id (\\f.\\x.x)) (\\x.x)", "\\y.y"}},
                {"1 == id", {"\\f.\\x.f x", "(\\id.id) (\\x.x)"}}};

static void check_assertion(Expander *expander, size_t index) {
    const ReaderAssertion *assertion = &expander->reader->assertions.items[index];
    uint32_t start = assertion->sides[0].offset;
    char got[80] = "";
    snprintf(got, sizeof got, "%.*s", (int)(assertion->sides[1].end - start), text + start);
    tap_equal_text(got, expected[index].text, "the text of assertion %zu", index);
    for (size_t side = 0; side < 2; side++) {
        CodeTable table;
        if (expand_next(expander, &assertion->sides[side], &table) == STATUS_OK)
            table_excerpt(&table, 0, got, sizeof got);
        tap_equal_text(got, expected[index].sides[side], "its side %zu", side);
    }
}

int main(void) {
    Reader reader = {0};
    Source source = {.label = "test", .text = text, .size = strlen(text)};
    Status status = modules_load(&reader, (ReaderModule){.source = source, .syntax = SYNTAX_LAM});
    Expander expander = {.reader = &reader, .builder = {&reader.names, .transient = true}};
    if (tap_ok(status == STATUS_OK && reader.assertions.count == 2 && reader.terms.count == 1,
               "assertions are kept apart from terms")) {
        check_assertion(&expander, 0);
        check_assertion(&expander, 1);
    }
    Terms none;
    expand_finish(&expander, STATUS_TROUBLE, &none);
    reader_free(&reader);
    return tap_done();
}

/* Tables: their listing, excerpts of their subterms, applying them, and what follows one in BLC. */
#include "frontend/table.h"
#include "tests/support/readback.h"
#include "tests/support/tap.h"

static Terms read_as(Syntax syntax, const char *text) {
    Terms terms;
    ReadOptions options = {.syntax = syntax, .open = syntax == SYNTAX_LAM};
    if (read_text("test", text, strlen(text), &options, &terms) != STATUS_OK)
        abort();
    return terms;
}

static void check_excerpt(const char *term, Position position, size_t capacity,
                          const char *expected) {
    Terms terms = read_as(SYNTAX_LAM, term);
    char *text = malloc(capacity);
    table_excerpt(terms.tables, position, text, capacity);
    tap_equal_text(text, expected, "%zu bytes at position %u of %.40s", capacity, position, term);
    free(text);
    terms_free(&terms);
}

static void test_excerpts(void) {
    const char *term = "(\\x.x (\\y.y) x) (k (k k))";
    check_excerpt(term, 0, 26, term);
    check_excerpt(term, 0, 25, "(\\x.x (\\y.y) x) (k (k...");
    check_excerpt(term, 2, 99, "x (\\y.y) x");
    check_excerpt(term, 0, 4, "...");
    check_excerpt("αβγδε", 0, 9, "αβ...");
    check_excerpt("1000000", 0, 16, "\\f.\\x.f (f (...");
    char spine[1001] = "";
    for (size_t i = 0; i < 1000; i++)
        spine[i] = "k "[i % 2];
    check_excerpt(spine, 0, 12, "... k k ...");
}

static void test_listing(void) {
    Terms terms = read_as(SYNTAX_LAM, "\\x.x k");
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    table_write(terms.tables, out);
    fclose(out);
    tap_equal_text(text,
                   "position  kind         links          code\n"
                   "       0  abstraction  1              \\x.x k\n"
                   "       1  application  2 3            x k\n"
                   "       2  variable     0              x\n"
                   "       3  constant                    k\n",
                   "a listing");
    free(text);
    terms_free(&terms);
}

static void test_apply(void) {
    Terms parts = read_as(SYNTAX_LAM, "\\x y.y x; \\y.y k; x");
    Terms whole;
    char text[64] = "";
    if (terms_apply(parts.tables, parts.tables + 1, 2, &whole) != STATUS_OK)
        abort();
    terms_free(&parts);
    table_excerpt(whole.tables, 0, text, sizeof text);
    tap_equal_text(text, "(\\x.\\y.y x) (\\y.y k) x", "a function applied to two arguments");
    tap_ok(readback_is_well_named(whole.tables), "is well-named");
    terms_free(&whole);
}

static void check_rest(Syntax syntax, const char *text, size_t count, const char *rest,
                       const char *description) {
    Terms terms = read_as(syntax, text);
    tap_ok(terms.count == count && terms.rest_size == strlen(rest) &&
               memcmp(terms.rest, rest, terms.rest_size) == 0,
           "%s", description);
    terms_free(&terms);
}

static void test_rest(void) {
    check_rest(SYNTAX_BLC, "00 1\n0\r\n\n", 1, "", "layout in and after a term is not input");
    check_rest(SYNTAX_BLC, "0010\n000010\r\n\n0010\n", 3, "", "terms that start lines are terms");
    check_rest(SYNTAX_BLC, "00100010\n", 1, "0010", "bits on the term's line are input");
    check_rest(SYNTAX_BLC, "0010\n0010\n01\n", 1, "001001", "so are lines that are not all terms");
    check_rest(SYNTAX_BLC, "0010\n10\n", 1, "10", "or not closed");
    check_rest(SYNTAX_BLC, "0010\r\n(a b)\n", 1, "(a b)\n", "text is kept from its first line on");
    check_rest(SYNTAX_BLC8, "\x2Fhi\n", 1, "hi\n", "packed input starts at the next byte");
    check_rest(SYNTAX_BLC8, "\x02\n", 1, "\n", "also after a term that fills its last byte");
}

int main(void) {
    test_excerpts();
    test_listing();
    test_apply();
    test_rest();
    return tap_done();
}

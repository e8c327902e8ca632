/* Fuzzes the syntax that the first byte picks. A stream must agree with the whole reading, and
 * the terms are reduced for a few steps with their names folded.
 *
 * Each input is read twice: as text, and with each byte standing for a word of the language. The
 * second reaches forms of several tokens, such as `let rec f x = [x]`, within a few bytes. */
#include "frontend/read.h"
#include "frontend/stream.h"
#include "reference/textbook.h"
#include "tests/support/readback.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* As in readback_fuzz, imports and large numerals are left out. */
static bool is_quick(const uint8_t *data, size_t size) {
    size_t digits = 0;
    for (size_t i = 0; i < size && digits <= 4; i++)
        digits = data[i] >= '0' && data[i] <= '9' ? digits + 1 : 0;
    return digits <= 4 && !memmem(data, size, "import", strlen("import")) &&
           !memmem(data, size, "require", strlen("require"));
}

static void compare_stream(const char *text, size_t size, const ReadOptions *options) {
    Terms whole;
    Status expected = read_text("fuzz", text, size, options, &whole);
    TermStream *stream;
    Status status = stream_open_text("fuzz", text, size, options, &stream);
    size_t given = 0;
    for (StreamTerm term; status == STATUS_OK; given++) {
        status = stream_next(stream, &term);
        if (status != STATUS_OK || term.state == STREAM_END)
            break;
        if (expected == STATUS_OK &&
            (given == whole.count || term.table.size != whole.tables[given].size ||
             term.line != whole.lines[given]))
            abort();
    }
    if (expected == STATUS_OK ? status != STATUS_OK || given != whole.count
                              : status == STATUS_OK && given > 0)
        abort();
    stream_close(stream);
    terms_free(&whole);
}

static void reduce_folded(const char *text, size_t size, ReadOptions options) {
    options.folded = options.assertions = true;
    Terms terms;
    if (read_text("fuzz", text, size, &options, &terms) != STATUS_OK)
        return;
    TextbookOptions textbook = {.strategy = size % (STRATEGY_APPLICATIVE + 1),
                                .format = size % (TEXTBOOK_LATEX + 1),
                                .limits = {true, 8, 1 << 20, NULL}};
    textbook_write(&terms, 0, terms.count, &textbook, stdout);
    terms_free(&terms);
}

static void read_both_ways(const uint8_t *data, size_t size) {
    static const Syntax syntaxes[] = {SYNTAX_LAM, SYNTAX_DEBRUIJN, SYNTAX_DEBRUIJN0, SYNTAX_LETTERS,
                                      SYNTAX_SEXP};
    if (size == 0 || !is_quick(data, size))
        return;
    ReadOptions options = {syntaxes[data[0] / 4 % 5], .open = data[0] & 1};
    readback_fuzz(data, size, options.syntax, options.syntax == SYNTAX_SEXP);
    compare_stream((const char *)data + 1, size - 1, &options);
    reduce_folded((const char *)data + 1, size - 1, options);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char words[][20] = {
        "x ",   "f ",  "cons ", "nil ",        "0",          "1",
        "2 ",   "λ",   "\\x.",  "\\cons nil.", "(",          ")",
        "[",    "]",   ", ",    "[x, f] ",     "let ",       "rec ",
        "def ", "in ", "= ",    "f x = ",      "== ",        "; ",
        "\n",   "\n ", ". ",    "=> ",         "lambda x: ", "cons = 1; nil = 0;"};
    enum { WORDS = sizeof words / sizeof words[0], MOST = 200 };
    if (size == 0)
        return 0;
    read_both_ways(data, size);
    uint8_t text[MOST * sizeof words[0]] = {data[0]};
    size_t used = 1;
    for (size_t i = 1; i < size && i < MOST; i++)
        for (const char *at = words[data[i] % WORDS]; *at; at++)
            text[used++] = (uint8_t)*at;
    read_both_ways(text, used);
    return 0;
}

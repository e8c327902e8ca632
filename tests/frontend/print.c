/* The printer: each format, the names of binders, --io lists, memory, and failed writes. */
#include "tests/support/readback.h"
#include "tests/support/tap.h"

#include <signal.h>
#include <unistd.h>

#define BIT0 "(\\a b.a)"
#define BIT1 "(\\a b.b)"
#define LISTS                                                                                      \
    "o = \\a b.a; i = \\a b.b; nil = i; c = \\h t z.z h t; wide = \\h t z w.z h t w;"              \
    "A = \\c.c o (c i (c o (c o (c o (c o (c o (c i nil)))))));"

typedef struct {
    const char *term;
    Format format;
    Status status;
    const char *output;
    const char *message;
} Case;

static const Case cases[] = {
    {"2", FORMAT_NAMED, STATUS_OK, "\\f.\\x.f (f x)\n", ""},
    {"\\a.a (\\b.b a) (a a (a a)) a", FORMAT_NAMED, STATUS_OK, "\\a.a (\\b.b a) (a a (a a)) a\n",
     ""},
    {"\\x.\\x.\\x.x", FORMAT_NAMED, STATUS_OK, "\\x.\\x1.\\x2.x2\n", ""},
    {"\\x.x (\\x.x) (\\x.x)", FORMAT_NAMED, STATUS_OK, "\\x.x (\\x1.x1) (\\x1.x1)\n", ""},
    {"\\x1.\\x.\\x.\\x1.x", FORMAT_NAMED, STATUS_OK, "\\x1.\\x.\\x_1.\\x1_1.x_1\n", ""},
    {"\\2.\\2.2", FORMAT_NAMED, STATUS_OK, "\\2.\\2_1.2_1\n", ""},
    {"\\a?.\\a?.\\a.\\a.a?", FORMAT_NAMED, STATUS_OK, "\\a?.\\a1.\\a.\\a_1.a1\n", ""},
    {"(\\a.\\y.a y) y", FORMAT_NAMED, STATUS_OK, "\\y1.y y1\n", ""},
    {"2", FORMAT_DEBRUIJN, STATUS_OK, "\\\\2 (2 1)\n", ""},
    {"\\a.k (\\b.a) a", FORMAT_DEBRUIJN, STATUS_OK, "\\k (\\2) 1\n", ""},
    {"2", FORMAT_BLC, STATUS_OK, "0000011100111010\n", ""},
    {"\\a.k", FORMAT_BLC, STATUS_TROUBLE, "00\n", "cannot show the free variable 'k'"},
    {"3 2", FORMAT_NAT, STATUS_OK, "8\n", ""},
    {"0", FORMAT_NAT, STATUS_OK, "0\n", ""},
    {"\\x.x", FORMAT_NAT, STATUS_OK, "1\n", ""},
    {"\\f x.f", FORMAT_NAT, STATUS_NO, "", "not a Church numeral"},
    {"\\f x.f x x", FORMAT_NAT, STATUS_NO, "", "not a Church numeral"},
    {"\\f x.f \\y.x", FORMAT_NAT, STATUS_NO, "", "not a Church numeral"},
    {"\\f.f f", FORMAT_NAT, STATUS_NO, "", "not a Church numeral"},
    {BIT0, FORMAT_BOOL, STATUS_OK, "true\n", ""},
    {BIT1, FORMAT_BOOL, STATUS_OK, "false\n", ""},
    {"\\a.a", FORMAT_BOOL, STATUS_NO, "", "not a boolean"},
    {"\\a b.k", FORMAT_BOOL, STATUS_NO, "", "not a boolean"},
    {"\\a.a (\\b.b) a", FORMAT_SIZE, STATUS_OK, "7\n", ""},
    {LISTS "nil", FORMAT_IO_BYTES, STATUS_OK, "", ""},
    {LISTS "c (A c) (c (A c) nil)", FORMAT_IO_BYTES, STATUS_OK, "AA", ""},
    {LISTS "wide (A wide) (c (A c) (wide (A c) \\a b c.b c))", FORMAT_IO_BYTES, STATUS_OK, "AAA",
     ""},
    {LISTS "A c", FORMAT_IO_BITS, STATUS_OK, "01000001", ""},
    {LISTS "c (\\a b c d.a c d) (wide (\\a b c.b c) nil)", FORMAT_IO_BITS, STATUS_OK, "01", ""},
    {LISTS "c (A c) o", FORMAT_IO_BYTES, STATUS_TROUBLE, "A", "after 1 of them"},
    {LISTS "c (c o nil) nil", FORMAT_IO_BYTES, STATUS_TROUBLE, "", "fewer than 8 bits"},
    {LISTS "c (c o (A c)) nil", FORMAT_IO_BYTES, STATUS_TROUBLE, "", "more than 8 bits"},
    {LISTS "A c", FORMAT_IO_BYTES, STATUS_TROUBLE, "", "not a list of bits"},
    {LISTS "c 2 nil", FORMAT_IO_BITS, STATUS_TROUBLE, "", "a bit is neither"},
    {LISTS "\\z.z (\\a b.z) nil", FORMAT_IO_BITS, STATUS_TROUBLE, "", "a bit is neither"},
    {LISTS "\\z.z o \\y.z o nil", FORMAT_IO_BITS, STATUS_TROUBLE, "0", "it is neither"},
    {LISTS "\\z w.z o nil z", FORMAT_IO_BITS, STATUS_TROUBLE, "0", "an argument too many"},
};

static Terms read_open(const char *text) {
    Terms terms;
    if (read_text("test", text, strlen(text), &(ReadOptions){.open = true}, &terms) != STATUS_OK)
        abort();
    return terms;
}

static void check_pieces(const CodeTable *table, const PieceArray *pieces, Case expected) {
    Status status;
    messages_begin();
    char *output = readback_print(table, pieces, expected.format, &status);
    char *message = messages_end();
    bool says = *expected.message ? strstr(message, expected.message) != NULL : *message == '\0';
    if (!tap_ok(status == expected.status && strcmp(output, expected.output) == 0 && says,
                "format %d of %s", expected.format, expected.term))
        tap_note("status %d, output '%s', message '%s'", status, output, message);
    free(output);
    free(message);
}

static void test_cases(void) {
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        Terms terms = read_open(cases[i].term);
        PieceArray pieces = {0};
        readback_normalize(terms.tables, UINT64_MAX, &pieces);
        check_pieces(terms.tables, &pieces, cases[i]);
        ARRAY_FREE(pieces);
        terms_free(&terms);
    }
}

static const Piece lambda = {.kind = PIECE_ABSTRACTION, .name = "x"};

static Piece variable(uint64_t level, uint32_t arity) {
    return (Piece){.kind = PIECE_VARIABLE, .level = level, .arity = arity};
}

static void test_byte_pieces(void) {
    Piece byte = {.kind = PIECE_BYTE, .level = 'B'};
    Piece element[] = {lambda, variable(0, 2), byte, lambda, lambda, variable(2, 0)};
    check_pieces(NULL, &(PieceArray){element, 6, 6},
                 (Case){"a byte as an element", FORMAT_IO_BYTES, STATUS_OK, "B", ""});
    check_pieces(NULL, &(PieceArray){element, 6, 6},
                 (Case){"a byte as a bit", FORMAT_IO_BITS, STATUS_TROUBLE, "", "a bit is neither"});
    Piece tail[] = {lambda, variable(0, 2), lambda, lambda, variable(2, 0), byte};
    check_pieces(NULL, &(PieceArray){tail, 6, 6},
                 (Case){"a byte as a tail", FORMAT_IO_BITS, STATUS_OK, "101000010", ""});
    Piece inside[] = {lambda, variable(0, 2), lambda, byte};
    check_pieces(
        NULL, &(PieceArray){inside, 4, 4},
        (Case){"a byte under a binder", FORMAT_IO_BYTES, STATUS_TROUBLE, "", "not a list"});
}

static void test_input_lists(void) {
    static const uint8_t bytes[] = {'a', 0xFF, 'b', '\n'};
    for (int bits = 0; bits < 2; bits++) {
        Terms terms;
        PieceArray pieces = {0};
        tap_ok(terms_input_list(bytes, sizeof bytes, bits, &terms) == STATUS_OK &&
                   readback_is_well_named(terms.tables) &&
                   readback_normalize(terms.tables, UINT64_MAX, &pieces),
               "an input list is a well-named table");
        check_pieces(NULL, &pieces,
                     (Case){"an input list", bits ? FORMAT_IO_BITS : FORMAT_IO_BYTES, STATUS_OK,
                            bits ? "1100" : "a\377b\n", ""});
        ARRAY_FREE(pieces);
        terms_free(&terms);
    }
}

static uint32_t random_below(uint32_t bound) {
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(state >> 33) % bound;
}

/* Names that suffixes could collide with, free or bound at random. */
static void write_random_term(char *text, size_t size) {
    static const char *const names[] = {
        "x",  "x",   "x", "x1", "x2",     "x_", "x_1", "x__1", "x1_", "x1_1", "1",
        "11", "1_1", "é", "é1", "import", "x?", "x1!", "x-1",  "fun", "fn",   "lambda"};
    size_t open = 0;
    for (const char *end = text + size - 200; text < end && (open > 0 || random_below(16));) {
        const char *name = names[random_below(sizeof names / sizeof names[0])];
        uint32_t choice = random_below(8);
        if (choice < 4) {
            text += sprintf(text, "\\%s.", name);
        } else if (choice < 6 && open < 100) {
            text += sprintf(text, "(");
            open++;
        } else {
            text += sprintf(text, open > 0 ? "%s) " : "%s ", name);
            open -= open > 0;
        }
    }
    *text++ = 'x';
    memset(text, ')', open);
    text[open] = '\0';
}

static void test_reading_back(void) {
    unsigned normal = 0;
    unsigned held = 0;
    for (int i = 0; i < 2000; i++) {
        char text[600];
        write_random_term(text, sizeof text);
        messages_begin(); /* some of the constants draw a warning */
        Terms terms = read_open(text);
        PieceArray pieces = {0};
        bool finished = readback_normalize(terms.tables, 5000, &pieces);
        bool holds = finished && readback_holds(terms.tables, &pieces);
        free(messages_end());
        normal += finished;
        held += holds;
        if (finished && !holds)
            tap_note("does not read back: %s", text);
        ARRAY_FREE(pieces);
        terms_free(&terms);
    }
    tap_ok(normal > 1000 && held == normal, "random normal forms read back");
}

/* Sends a million rounds of pieces, with their levels a step higher in each round. */
static Status stream(FILE *out, Format format, const Piece *round, size_t count, uint64_t step) {
    Printer *printer = printer_create(out, &(PrintOptions){format, .max_memory = 4096});
    printer_begin(printer, NULL, 0);
    Status status = step == 0 ? printer_write(printer, &lambda, 1) : STATUS_OK;
    for (uint64_t i = 0; i < 1000000 && status == STATUS_OK; i++) {
        Piece pieces[8];
        for (size_t j = 0; j < count; j++) {
            pieces[j] = round[j];
            if (pieces[j].kind == PIECE_VARIABLE)
                pieces[j].level += i * step;
        }
        status = printer_write(printer, pieces, count);
    }
    printer_close(printer);
    return status;
}

static void test_memory(void) {
    FILE *out = fopen("/dev/null", "w");
    if (!out)
        abort();
    Piece last[] = {variable(0, 2), variable(0, 0)};
    for (int format = FORMAT_NAMED; format <= FORMAT_BLC; format++)
        tap_equal_number(stream(out, (Format)format, last, 2, 0), STATUS_OK,
                         "a million last arguments fit in 4 KiB in format %d", format);
    Piece cell[] = {lambda, lambda, variable(0, 3), {.kind = PIECE_BYTE, .level = 'y'}};
    tap_equal_number(stream(out, FORMAT_IO_BYTES, cell, 4, 2), STATUS_OK,
                     "so do a million expanded cells");
    messages_begin();
    Status status = stream(out, FORMAT_NAMED, last, 1, 0);
    char *message = messages_end();
    tap_ok(status == STATUS_LIMIT && strstr(message, "out of memory"), "first arguments do not");
    free(message);
    fclose(out);
}

static void check_failed_write(FILE *out, bool quiet, const char *description) {
    if (!out)
        abort();
    Piece chain = variable(0, 1);
    messages_begin();
    Status status = stream(out, FORMAT_NAMED, &chain, 1, 0);
    char *message = messages_end();
    const char *said = strstr(message, "cannot write");
    tap_ok(status == STATUS_TROUBLE && (quiet ? !*message : said && !strstr(said + 1, "cannot")),
           "%s", description);
    free(message);
    fclose(out);
}

static void test_failed_writes(void) {
    check_failed_write(fopen("/dev/full", "w"), false, "a full disk is reported once");
    int ends[2];
    if (signal(SIGPIPE, SIG_IGN) == SIG_ERR || pipe(ends) != 0)
        abort();
    close(ends[0]);
    check_failed_write(fdopen(ends[1], "w"), true, "a closed pipe is quiet");
}

int main(void) {
    test_cases();
    test_byte_pieces();
    test_input_lists();
    test_reading_back();
    test_memory();
    test_failed_writes();
    return tap_done();
}

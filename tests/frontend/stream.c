/* A stream gives the tables and lines of the whole input, from a text, a file or a pipe, wherever
 * that is cut. */
#include "frontend/stream.h"
#include "frontend/read.h"
#include "tests/support/readback.h"
#include "tests/support/tap.h"

#include <unistd.h>

enum { MANY = 20000 };

typedef struct {
    TermStream *stream;
    const Terms *whole; /* or NULL */
    size_t given;
    bool same, ended;
    Status status;
} Reading;

static bool same_table(const CodeTable *a, const CodeTable *b) {
    bool same = a->size == b->size;
    for (Position at = 0; same && at < a->size; at++) {
        CodeKind kind = code_kind(a, at);
        same = kind == code_kind(b, at) &&
               (kind == CODE_VARIABLE || kind == CODE_APPLICATION
                    ? code_link(a, at) == code_link(b, at)
                    : strcmp(a->names[code_link(a, at)], b->names[code_link(b, at)]) == 0);
    }
    return same;
}

/* Takes terms until the stream has to wait. */
static void take(Reading *reading) {
    while (reading->status == STATUS_OK && !reading->ended) {
        StreamTerm term;
        reading->status = stream_next(reading->stream, &term);
        if (reading->status != STATUS_OK || term.state == STREAM_WAITING)
            return;
        reading->ended = term.state == STREAM_END;
        size_t index = reading->given;
        reading->given += !reading->ended;
        if (reading->whole && !reading->ended)
            reading->same &= index < reading->whole->count &&
                             same_table(&term.table, &reading->whole->tables[index]) &&
                             term.line == reading->whole->lines[index];
    }
}

static void finish(Reading *reading) {
    while (reading->status == STATUS_OK && !reading->ended)
        take(reading);
    stream_close(reading->stream);
    reading->same &= reading->whole && reading->given == reading->whole->count;
}

static Reading open_descriptor(int descriptor, const ReadOptions *options, const Terms *whole) {
    Reading reading = {.whole = whole, .same = true};
    dup2(descriptor, STDIN_FILENO);
    reading.status = stream_open_file("-", options, &reading.stream);
    return reading;
}

static Reading from_file(const char *text, size_t size, ReadOptions options, const Terms *whole) {
    FILE *file = tmpfile();
    fwrite(text, 1, size, file);
    rewind(file);
    Reading reading = open_descriptor(fileno(file), &options, whole);
    finish(&reading);
    fclose(file);
    return reading;
}

/* Says how many terms came before the pipe was closed. */
static Reading from_pipe(const char *text, size_t size, size_t piece, ReadOptions options,
                         const Terms *whole, size_t *early) {
    int ends[2];
    if (pipe(ends) != 0)
        abort();
    Reading reading = open_descriptor(ends[0], &options, whole);
    for (size_t at = 0; at < size && reading.status == STATUS_OK; at += piece) {
        if (write(ends[1], text + at, size - at < piece ? size - at : piece) < 0)
            abort();
        take(&reading);
    }
    *early = reading.given;
    close(ends[1]);
    finish(&reading);
    close(ends[0]);
    return reading;
}

static void check_bytes(const char *what, const char *text, size_t size, ReadOptions options,
                        size_t piece) {
    Terms whole;
    if (!tap_ok(read_text("test", text, size, &options, &whole) == STATUS_OK, "%s is read", what))
        return;
    Reading reading = {.whole = &whole, .same = true};
    reading.status = stream_open_text("test", text, size, &options, &reading.stream);
    finish(&reading);
    tap_ok(reading.status == STATUS_OK && reading.same, "%s as a text", what);
    reading = from_file(text, size, options, &whole);
    tap_ok(reading.status == STATUS_OK && reading.same, "%s from a file", what);
    if (piece > 0) {
        size_t early;
        reading = from_pipe(text, size, piece, options, &whole, &early);
        tap_ok(reading.status == STATUS_OK && reading.same, "%s from a pipe", what);
    }
    terms_free(&whole);
}

static void check(const char *what, Syntax syntax, const char *text) {
    check_bytes(what, text, strlen(text), (ReadOptions){.syntax = syntax}, 1);
}

/* The format of the middle takes a number, twice. */
static void check_many(const char *what, Syntax syntax, const char *first, const char *middle,
                       const char *last, size_t piece) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    fputs(first, out);
    for (int i = 0; i < MANY; i++)
        for (const char *at = middle; *at; at++)
            *at == '%' ? fprintf(out, "%d", i) : fputc(*at, out);
    fputs(last, out);
    fclose(out);
    check_bytes(what, text, size, (ReadOptions){.syntax = syntax}, piece);
    free(text);
}

static void check_refused(const char *text, ReadOptions options, size_t given,
                          const char *message) {
    size_t early;
    messages_begin();
    Reading reading = from_pipe(text, strlen(text), 1, options, NULL, &early);
    char *messages = messages_end();
    if (!tap_ok(reading.status == STATUS_TROUBLE && reading.given == given &&
                    strstr(messages, message),
                "after %zu terms: %s", given, message))
        printf("# after %zu: %s\n", reading.given, messages);
    free(messages);
}

static void check_early(Syntax syntax, const char *text, size_t expected) {
    size_t early;
    from_pipe(text, strlen(text), 1, (ReadOptions){.syntax = syntax}, NULL, &early);
    tap_equal_number(early, expected, "terms come before the pipe is closed, in syntax %d", syntax);
}

int main(void) {
    check("layout", SYNTAX_LAM,
          "\\x.x\n  \\y.y\r\n{- a;\nb -} 2; \"a; b\";; (0\n1)\r\\x y\nz.x\n(a,\nb) => a\u2028"
          "let a = 1;\nb = 2\nin a b -- c; d\nlambda x: x");
    check("later definitions", SYNTAX_LAM,
          "import \"prelude.lam\"\nf 1\nlet f = \\n. g n\nsucc 2\nf\ng = \\n. n f\ng");
    check("parameters, lists and assertions", SYNTAX_LAM,
          "f\n[1,\n[],\n]\nf x\nx = 1\ndef f y\n  z = y\nf ==\n[x]\nlet rec g y = g\ndef\ndef = 2\n"
          "cons h t = h; nil = 0\ng\n== g\ng");
    check("indices with no spaces", SYNTAX_DEBRUIJN, "λλ2(21)\nλ11");
    check("main", SYNTAX_LAM, "a = 2\n\nmain = a a\n");
    check("LaTeX", SYNTAX_LAM, "\\x.x\n$\\lambda f.\\ f$\n\\left(\\lambda x.x\\right)\n");
    check("letters", SYNTAX_LETTERS, "id = λx.x\nλxy.xidy\nKid\nK = λxy.x\n");
    check("Scheme", SYNTAX_SEXP, "#lang racket\n(+ 1 ; c\n 2) #;(a\n) 3\n(define (+ a b) (a b)) +");
    check("indices", SYNTAX_DEBRUIJN0, "[0]\n\\\\1\n  0\nk\nk = [[1]]");
    check("bits", SYNTAX_BLC, "\n0010\r\n\n0000\n110\n0010");
    check("packed bits", SYNTAX_BLC8, "\x20");
    static const char wide[] = "\xFF\xFE\x35\xD8\x06\xDFx\0.\0x\0\n\0000\0\n\0001";
    check_bytes("UTF-16", wide, sizeof wide, (ReadOptions){0}, 3);

    check_many("many names", SYNTAX_LAM, "let i = \\x.x\n", "\\long% y%. i long%\n", "", 5000);
    check_many("one line", SYNTAX_DEBRUIJN, "", "\\\\2 (1 2);", "", 5000);
    check_many("one term", SYNTAX_LAM, "0\nlet ", "a% = \\x.x;\n", "in a0\n1", 0);
    check_many("many bits", SYNTAX_BLC, "", "000001110011010\n", "", 5000);
    check_many("a numeral defined last", SYNTAX_LAM, "", "2 f -- %\n", "2 = 3\nf = 2", 0);
    check_many("lambda as a variable last", SYNTAX_LAM, "", "\\lambda x. lambda\n", "0", 0);

    check_early(SYNTAX_LAM, "i = \\x.x\ni i\n2; 3;", 3);
    check_early(SYNTAX_SEXP, "(2 3)\n(lambda (x) x)\n", 2);
    check_early(SYNTAX_BLC, "0010\n0010\n", 2);

    ReadOptions named = {0};
    check_refused("0\n1\n\n  )\n2\n", named, 1, "<stdin>:4:3: error");
    check_refused("0\n1\n@\n2\n", named, 2, "<stdin>:3:1: error");
    check_refused("0\n1\nx\n2\n", named, 2, "<stdin>:3:1: error: unbound");
    check_refused("0\n1\n[]\n2\n", (ReadOptions){.open = true}, 2,
                  ":3:1: error: unbound name 'nil'");
    check_refused("0; f\n)\nf = 1", named, 1, "from line 2 on");
    check_refused("0010\n0010\n00110\n", (ReadOptions){.syntax = SYNTAX_BLC}, 2, ":3:3: error");
    check_refused("0010\n0001\n0010\n0010 10\n", (ReadOptions){.syntax = SYNTAX_BLC}, 1,
                  ":2:1: error");
    check_refused("2\n0\n2 = 3\n1\n1\n", named, 2, ":3:1: error: '2' is defined too late");
    check_refused("f = k\nf\n0\nk = 1\n1\n", (ReadOptions){.open = true}, 2, "too late");
    check_refused("import \"prelude.lam\"\nid\n0\nid = 1\n1\n", named, 2, "too late");
    check_refused("λab.bab\n0\nab = 1\n1\n", (ReadOptions){.syntax = SYNTAX_LETTERS}, 2,
                  "too late");
    check_refused("\\lambda x.x\n0\n1\n\\y lambda.lambda\n1\n", named, 2, "whether it is LaTeX");
    return tap_done();
}

/* Makes each allocation of the front end fail in turn. Each failure must be reported as one. */
#include "frontend/session.h"
#include "frontend/stream.h"
#include "tests/support/failing.h" /* __wrap_malloc, __wrap_calloc, __wrap_realloc */

static const char program[] = "import \"prelude.lam\"\n"
                              "let ping = \\n. n 0 pong\n"
                              "pong = \\été. été 1 ping\n"
                              "let go = \\x. go x in ping (toScott (div 600 2))\n"
                              "let rec twice f = [f, [f]]; twice == []\n"
                              "free";

static Status read_and_free(Syntax syntax, const char *text, size_t size) {
    Terms terms;
    const ReadOptions options = {syntax, LET_REC, true, .library = "lib", .definitions = true};
    Status status = read_text("test", text, size, &options, &terms);
    if (status == STATUS_OK)
        terms_free(&terms);
    return status;
}

static Status read_program(void) {
    return read_and_free(SYNTAX_LAM, program, strlen(program));
}

static Status read_outline(void) {
    Terms terms;
    const ReadOptions options = {
        .open = true, .library = "lib", .assertions = true, .folded = true};
    Status status = read_text("test", program, strlen(program), &options, &terms);
    if (status == STATUS_OK)
        terms_free(&terms);
    return status;
}

static Status read_indices(void) {
    static const char utf16[] = "\xFF\xFE\\\0002\000 \0001";
    return read_and_free(SYNTAX_DEBRUIJN, utf16, sizeof utf16);
}

static Status read_bits(void) {
    static const char bits[] = "0010\n000110110\n";
    return read_and_free(SYNTAX_BLC, bits, strlen(bits));
}

static Status read_letters(void) {
    static const char text[] = "import \"prelude.lam\"; (x, y) => succxy \"text\"";
    return read_and_free(SYNTAX_LETTERS, text, strlen(text));
}

static Status read_scheme(void) {
    static const char text[] = "(define (+ a) (let ([b a]) b)) (+ *)";
    return read_and_free(SYNTAX_SEXP, text, strlen(text));
}

static Status read_stream(void) {
    TermStream *stream;
    Status status =
        stream_open_text("test", program, strlen(program), &(ReadOptions){.open = true}, &stream);
    for (StreamTerm term = {0}; status == STATUS_OK && term.state != STREAM_END;)
        status = stream_next(stream, &term);
    stream_close(stream);
    return status;
}

static Status make_terms(void) {
    Terms list;
    Terms applied = {0};
    Status status = terms_input_list((const uint8_t *)"some input", 10, false, &list);
    if (status == STATUS_OK)
        status = terms_apply(list.tables, list.tables, 1, &applied);
    terms_free(&list);
    terms_free(&applied);
    return status;
}

static Status use_session(void) {
    Session *session = session_open(&(ReadOptions){.open = true, .library = "lib"});
    if (!session)
        return STATUS_LIMIT;
    Terms terms;
    Status status = session_read(session, "test", program, strlen(program), &terms);
    terms_free(&terms);
    if (status == STATUS_OK)
        status = session_definition(session, 0, &terms);
    else if (session_name_count(session) != 0)
        status = STATUS_TROUBLE;
    terms_free(&terms);
    session_close(session);
    return status;
}

static Status print_to(FILE *out, Format format, const Piece *pieces, size_t count) {
    static const char *const names[] = {"x", "x1"};
    CodeNode node = code_node(CODE_CONSTANT, 0);
    Printer *printer =
        printer_create(out, &(PrintOptions){format, .unicode = true, .max_memory = 1 << 20});
    if (!printer)
        return STATUS_LIMIT;
    Status status = printer_begin(printer, &(CodeTable){&node, 1, names, 2}, 1);
    if (status == STATUS_OK)
        status = printer_write(printer, pieces, count);
    printer_close(printer);
    return status;
}

static Status print_terms(void) {
    const Piece pieces[] = {{.kind = PIECE_ABSTRACTION, .name = "x"},
                            {.kind = PIECE_ABSTRACTION, .name = "y"},
                            {.kind = PIECE_VARIABLE, .level = 0, .arity = 3}};
    FILE *out = fopen("/dev/null", "w");
    if (!out)
        return STATUS_TROUBLE;
    Status status = print_to(out, FORMAT_NAMED, pieces, 3);
    if (status == STATUS_OK)
        status = print_to(out, FORMAT_IO_BYTES, pieces, 3);
    fclose(out);
    return status;
}

int main(void) {
    fail_each(read_program, "reading definitions and imports");
    fail_each(read_outline, "reading assertions and folded terms");
    fail_each(read_indices, "reading indices in UTF-16");
    fail_each(read_bits, "reading bits");
    fail_each(read_letters, "reading letters");
    fail_each(read_scheme, "reading Scheme");
    fail_each(read_stream, "a stream");
    fail_each(make_terms, "making an input list and an application");
    fail_each(use_session, "a session, which stays as it was");
    fail_each(print_terms, "printing");
    return tap_done();
}

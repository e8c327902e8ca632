/* Each allocation of a printer fails in turn, on each of its routes. */
#include "tests/support/failing.h"

/* The build links in __wrap_malloc, __wrap_calloc and __wrap_realloc. */

static PrintOptions options = {.max_memory = 1 << 20};
static Terms terms;
static PieceArray pieces;

static Status print_term(void) {
    Printer *printer = printer_create(NULL, &options);
    if (!printer)
        return STATUS_LIMIT;
    Status status = printer_begin(printer, terms.tables, 1);
    if (status == STATUS_OK)
        status = printer_write(printer, pieces.items, pieces.count);
    printer_close(printer);
    return status;
}

int main(void) {
    static const char text[] = "\\f x1 x.f (\\x1.f x x1) (\\x.x (f f) f) (\\x.f x) (f f) x1";
    if (read_text("test", text, strlen(text), &(ReadOptions){0}, &terms) != STATUS_OK ||
        !readback_normalize(terms.tables, UINT64_MAX, &pieces))
        return 1;
    options.format = FORMAT_LET;
    fail_each(print_term, "lets");
    options.eta = true;
    fail_each(print_term, "lets after eta");
    options.format = FORMAT_BITS;
    fail_each(print_term, "bits after eta");
    options.format = FORMAT_SVG;
    fail_each(print_term, "a diagram after eta");
    ARRAY_FREE(pieces);
    terms_free(&terms);
    return tap_done();
}

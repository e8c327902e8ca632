/* Gives a normal term to the printer as pieces. Binders have the names of the source there, and not
 * those of the last line, because the names tell 0 from false. */
#include "reference/textbook/last_value.h"

static Status print_pieces(Printer *printer, const CodeTable *table, const Term *term) {
    ARRAY(uint32_t) levels = {0}; /* by place: how many abstractions are around it */
    bool fits = BUDGET_EXTEND(term->budget, levels, term->count) && levels.items;
    Status status = fits ? printer_begin(printer, table, 1) : STATUS_LIMIT;
    uint32_t arity = 0;
    for (TermPlace place = 0; status == STATUS_OK && place < term_size(term); place++) {
        const TermNode *node = term_at(term, place);
        uint32_t level = levels.items[place];
        if (node->kind == TERM_APPLICATION) {
            levels.items[place + 1] = levels.items[term_right(term, place)] = level;
            arity++;
            continue;
        }
        Piece piece = {.arity = arity, .kind = PIECE_VARIABLE};
        if (node->kind == TERM_VARIABLE) {
            piece.level = levels.items[node->binder];
        } else {
            piece.kind = node->kind == TERM_CONSTANT ? PIECE_CONSTANT : PIECE_ABSTRACTION;
            piece.name = table->names[code_link(table, node->origin)];
        }
        if (node->kind == TERM_ABSTRACTION)
            levels.items[place + 1] = level + 1;
        arity = 0;
        status = budget_tick(term->budget) ? printer_write(printer, &piece, 1) : STATUS_LIMIT;
    }
    BUDGET_FREE(term->budget, levels);
    return status;
}

bool last_value_write(Printer *printer, const CodeTable *table, const Term *term, size_t most_bytes,
                      TextBuffer *text) {
    if (print_pieces(printer, table, term) != STATUS_OK)
        return budget_fail(term->budget,
                           *printer_problem(printer) ? SHORTAGE_CAP : SHORTAGE_STOPPED);
    size_t size = 0;
    const char *value = printer_text(printer, &size);
    size_t shown = unicode_prefix(value, size - 1, most_bytes);
    const char *ending = shown < size - 1 ? "…" : "";
    return text_append(term->budget, text, value, shown) &&
           text_append(term->budget, text, ending, strlen(ending) + 1);
}

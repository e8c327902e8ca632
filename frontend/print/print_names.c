/* Spells binders so that none hides another, or a constant.
 *
 * A binder whose name is in scope already is written as a stem and a number. A stem does not end
 * in a digit, belongs to one name, and is not what any source name has before its last digits. So
 * no two spellings in scope are alike, and finding one takes no search.
 */
#include "frontend/print/printer.h"

/* The number of a text that has a place in spellings, or NAME_NONE. */
static uint32_t printer_know(Printer *printer, const char *text, size_t size) {
    uint32_t name = names_add(&printer->names, text, size);
    return name != NAME_NONE && ARRAY_EXTEND(printer->spellings, (size_t)name + 1) ? name
                                                                                   : NAME_NONE;
}

static size_t printer_size_before_digits(const char *text, size_t size) {
    while (size > 0 && text[size - 1] >= '0' && text[size - 1] <= '9')
        size--;
    return size;
}

/* Pieces point at the same few strings again and again, so their addresses are cached. */
static uint32_t printer_find(Printer *printer, const char *text) {
    size_t slot = (uintptr_t)text * (uint64_t)0x9E3779B97F4A7C15U >> 56;
    _Static_assert(PRINTER_CACHE == 1 << 8, "a slot is the top byte of the hash");
    if (printer->cache[slot].text != text) {
        uint32_t name = printer_know(printer, text, strlen(text));
        if (name == NAME_NONE)
            return NAME_NONE;
        printer->cache[slot].text = text;
        printer->cache[slot].name = name;
    }
    return printer->cache[slot].name;
}

bool printer_learn_names(Printer *printer, const CodeTable *table) {
    for (uint32_t i = 0; i < table->name_count; i++) {
        const char *text = table->names[i];
        size_t size = printer_size_before_digits(text, strlen(text));
        if (text[size] == '\0')
            continue;
        uint32_t stem = printer_know(printer, text, size);
        if (stem == NAME_NONE)
            return false;
        printer->spellings.items[stem].is_stem = true;
    }
    for (Position position = 0; position < table->size; position++) {
        if (code_kind(table, position) != CODE_CONSTANT)
            continue;
        uint32_t name = printer_find(printer, table->names[code_link(table, position)]);
        if (name == NAME_NONE)
            return false;
        printer->spellings.items[name].in_scope = 1;
    }
    return true;
}

/* The stem is the name, with as few underscores after it as will do. */
static bool printer_choose_stem(Printer *printer, uint32_t name) {
    NameEntry entry = printer->names.entries.items[name];
    ARRAY(char) text = {0};
    if (!ARRAY_EXTEND(text, (size_t)entry.size + 1))
        return false;
    memcpy(text.items, entry.text, entry.size);
    text.count = entry.size;
    bool ends_in_digit = printer_size_before_digits(entry.text, entry.size) < entry.size;
    uint32_t stem = name;
    while (stem != NAME_NONE &&
           (printer->spellings.items[stem].is_stem || (stem == name && ends_in_digit)))
        stem = ARRAY_PUSH(text, '_') ? printer_know(printer, text.items, text.count) : NAME_NONE;
    ARRAY_FREE(text);
    if (stem == NAME_NONE)
        return false;
    printer->spellings.items[stem].is_stem = true;
    printer->spellings.items[name].stem = names_text(&printer->names, stem);
    return true;
}

bool printer_bind(Printer *printer, const char *text) {
    uint32_t name = printer_find(printer, text);
    if (name == NAME_NONE)
        return printer_allocated(printer, false);
    PrinterName known = printer->spellings.items[name];
    if (known.in_scope == UINT32_MAX ||
        (known.in_scope > 0 && !known.stem && !printer_choose_stem(printer, name)))
        return printer_allocated(printer, false);
    printer->spellings.items[name].in_scope++;
    return PRINTER_PUSH(printer, printer->scope, (PrinterBinder){name, known.in_scope});
}

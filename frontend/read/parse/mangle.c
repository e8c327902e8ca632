/* Makes up a name that the named syntax can hold, and that is not in use. */
#include "frontend/read/parse/mangle.h"

#include <stdio.h>

static bool mangle_can_hold(const char *text, size_t size) {
    Lexer lexer = {.text = text, .size = size};
    Token token = lexer_scan(&lexer, 0);
    return token.kind == TOKEN_NAME && token.start == 0 && token.end == size;
}

static const char *mangle_symbol(uint32_t character) {
    static const char symbols[] = "+-*/<>=?!";
    static const char *const words[] = {"plus", "minus", "times", "over", "lt",
                                        "gt",   "eq",    "p",     "bang"};
    const char *symbol = character < 0x80 ? strchr(symbols, (int)character) : NULL;
    return symbol ? words[symbol - symbols] : "sym";
}

/* Letters stay, and symbols become words between underscores: a->b is a_gt_b. */
static bool mangle_text(NameEntry name, TextBuffer *text) {
    bool fits = true, apart = false;
    for (size_t at = 0, next = 0; at < name.size && fits; at = next) {
        uint32_t character = unicode_next(name.text, name.size, &next);
        CharacterClass class = unicode_class(character);
        bool letter = class == CHARACTER_LETTER || (class == CHARACTER_MARK && at > 0);
        if (character != '-' || at == 0 || next == name.size) {
            const char *word = letter ? name.text + at : mangle_symbol(character);
            fits = (text->count == 0 || (letter && !apart) || ARRAY_PUSH(*text, '_')) &&
                   text_buffer_append(text, word, letter ? next - at : strlen(word));
        }
        apart = !letter;
    }
    return fits;
}

void mangle_name(Parser *parser, uint32_t name) {
    Reader *reader = parser->reader;
    if (name == NAME_NONE || reader->meanings.items[name].mangled)
        return;
    NameEntry entry = reader->names.entries.items[name];
    uint32_t mangled = name;
    if (reader->meanings.items[name].taken || !mangle_can_hold(entry.text, entry.size)) {
        TextBuffer text = {0};
        bool fits = mangle_text(entry, &text);
        if (fits && names_find(&reader->names, text.items, text.count) != NAME_NONE)
            fits = ARRAY_PUSH(text, '\'');
        /* The name's own number is a suffix that few others will have tried. */
        while (fits && names_find(&reader->names, text.items, text.count) != NAME_NONE) {
            char suffix[16];
            fits = text_buffer_append(
                &text, suffix, (size_t)snprintf(suffix, sizeof suffix, "_%u", (unsigned)name));
        }
        mangled = parser_check_memory(parser, fits) ? parser_intern(parser, text.items, text.count)
                                                    : NAME_NONE;
        ARRAY_FREE(text);
        if (mangled == NAME_NONE)
            return;
        reader->meanings.items[mangled].taken = true;
    }
    reader->meanings.items[name].mangled = mangled + 1;
}

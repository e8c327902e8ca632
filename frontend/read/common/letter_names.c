/* Finds where a one-letter name ends. */
#include "frontend/read/common/letter_names.h"

#include "base/unicode.h"

#include <ctype.h>

bool letter_names_decorates(uint32_t c) {
    return (c < 'A' && c != '-') || c == '_' || c == 0xB2 || c == 0xB3 || c == 0xB9 ||
           (c >= 0x2070 && c <= 0x209C) || (c >= 0x1D62 && c <= 0x1D6A) || c == 0x2C7C ||
           (c >= 0x300 && unicode_class(c) == CHARACTER_MARK);
}

size_t letter_names_end(const char *word, size_t size, size_t at) {
    if (isdigit((unsigned char)word[at])) {
        while (at < size && isdigit((unsigned char)word[at]))
            at++;
        return at;
    }
    unicode_next(word, size, &at);
    /* The letter after the underscore of x_i is a subscript, and that of _x is not. */
    for (size_t next = at, first = at; at < size; at = next)
        if (!letter_names_decorates(unicode_next(word, size, &next)) &&
            (word[at - 1] != '_' || at == first || word[at] == '-'))
            break;
    return at;
}

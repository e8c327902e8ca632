/* Asks the C library, in a UTF-8 locale of its own. */
#include "base/os/tool/text_width.h"

#include <locale.h>
#include <wchar.h>

size_t text_width(const char *text, size_t size) {
    static locale_t utf8;
    if (!utf8)
        utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    locale_t previous = uselocale(utf8);
    size_t width = 0;
    for (size_t index = 0; index < size; index++) {
        unsigned char byte = (unsigned char)text[index];
        wchar_t character;
        mbstate_t state = {0};
        if (byte >= 0xC0 && utf8 && mbrtowc(&character, text + index, size - index, &state) <= 4)
            width += wcwidth(character) < 0 ? 1 : (size_t)wcwidth(character);
        else
            width += (byte & 0xC0) != 0x80;
    }
    uselocale(previous);
    return width;
}

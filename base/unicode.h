/* What the language needs to know of Unicode. Nothing here depends on the locale. */
#ifndef LAMC_BASE_UNICODE_H
#define LAMC_BASE_UNICODE_H

#include "base/budget.h"

#include <stdint.h>

enum {
    UNICODE_LAMBDA = 0x3BB,
    UNICODE_REPLACEMENT = 0xFFFD,
    UNICODE_INVALID = 0x110000, /* a byte that is not UTF-8 */
    UNICODE_MAX_BYTES = 4
};

typedef enum {
    CHARACTER_OTHER,
    CHARACTER_LETTER, /* or a digit, a subscript, _ or ' */
    CHARACTER_MARK,   /* such as an accent, on the letter before it */
    CHARACTER_SPACE,
    CHARACTER_NEWLINE,
    CHARACTER_INVISIBLE, /* takes no room, and means nothing */
    CHARACTER_CONTROL    /* not safe to send to a terminal */
} CharacterClass;

typedef ARRAY(char) TextBuffer;

/* Returns false, and leaves the buffer as it was, when memory runs out. */
static inline bool text_buffer_append(TextBuffer *buffer, const char *bytes, size_t size) {
    if (!ARRAY_RESERVE(*buffer, buffer->count + size + 1) || !buffer->items)
        return false;
    memcpy(buffer->items + buffer->count, bytes, size);
    buffer->count += size;
    return true;
}

/* As text_buffer_append, under a budget. Neither adds a zero byte. */
static inline bool text_append(Budget *budget, TextBuffer *text, const char *bytes, size_t size) {
    if (!BUDGET_RESERVE(budget, *text, text->count + size + 1))
        return false;
    memcpy(text->items + text->count, bytes, size);
    text->count += size;
    return true;
}

/* Decodes the UTF-8 character at *at, which must be below size, and moves *at past it. */
uint32_t unicode_next(const char *text, size_t size, size_t *at);

/* The size of the longest start of a UTF-8 text that has whole characters and at most `most` bytes.
 */
static inline size_t unicode_prefix(const char *text, size_t size, size_t most) {
    if (size <= most)
        return size;
    while (most > 0 && ((unsigned char)text[most] & 0xC0) == 0x80)
        most--;
    return most;
}

/* Writes a character in UTF-8, and returns the number of bytes. */
size_t unicode_encode(uint32_t character, char bytes[UNICODE_MAX_BYTES]);

CharacterClass unicode_class(uint32_t character);

/* Maps a typeset character, such as an italic x, a bold lambda or a curly quote, to the plain
 * one. */
uint32_t unicode_plain(uint32_t character);

/* Both functions replace the buffer's contents with the text in Unicode's normal form C,
 * followed by a zero byte that is not counted. unicode_name also applies unicode_plain, splits
 * ligatures and drops invisible characters. The text must be valid UTF-8. Both return false when
 * memory runs out. */
bool unicode_compose(const char *text, size_t size, TextBuffer *buffer);
bool unicode_name(const char *text, size_t size, TextBuffer *buffer);

#endif

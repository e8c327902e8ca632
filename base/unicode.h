/* What the language needs to know of Unicode. Nothing here depends on the locale. */
#ifndef LAMC_BASE_UNICODE_H
#define LAMC_BASE_UNICODE_H

#include "base/array.h"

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

/* The character at *at, which is before size, and moves *at past it. */
uint32_t unicode_next(const char *text, size_t size, size_t *at);

/* Gives the number of bytes written. */
size_t unicode_encode(uint32_t character, char bytes[UNICODE_MAX_BYTES]);

CharacterClass unicode_class(uint32_t character);

/* The plain character that a typeset one stands for: italic x, a bold lambda, a curly quote. */
uint32_t unicode_plain(uint32_t character);

/* These replace the buffer's contents with valid UTF-8 text, composed as by NFC, and end it with a
 * zero byte that is not counted. They give false when memory runs out. A name is also made plain,
 * and loses its ligatures and invisible characters. */
bool unicode_compose(const char *text, size_t size, TextBuffer *buffer);
bool unicode_name(const char *text, size_t size, TextBuffer *buffer);

#endif

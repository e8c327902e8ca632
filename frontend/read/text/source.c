/* Files into memory, and their encodings into UTF-8. */
#include "frontend/source.h"

#include "frontend/report.h"
#include "frontend/unicode.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
} SourceEncoding;

static Status source_too_large(const char *label) {
    return report_failure(STATUS_TROUBLE, "%s is larger than the limit of 1 GiB", label);
}

static Status source_unreadable(const char *label) {
    return report_failure(errno == ENOMEM ? STATUS_LIMIT : STATUS_TROUBLE, "cannot read %s: %s",
                          label, strerror(errno));
}

static Status source_read_all(int file, const char *label, bool packed, TextBuffer *bytes) {
    struct stat facts;
    size_t expected =
        fstat(file, &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    if (expected > SOURCE_MAX_SIZE)
        return source_too_large(label);
    if (!ARRAY_RESERVE(*bytes, (expected > 0 ? expected : BUFSIZ) + 1))
        return report_no_memory();
    while (bytes->count <= SOURCE_MAX_SIZE) {
        if (!ARRAY_RESERVE(*bytes, bytes->count + 1))
            return report_no_memory();
        size_t end = bytes->capacity <= SOURCE_MAX_SIZE ? bytes->capacity : SOURCE_MAX_SIZE + 1;
        ssize_t got = read(file, bytes->items + bytes->count, end - bytes->count);
        if (got == 0)
            return STATUS_OK;
        if (got < 0 && errno != EINTR)
            return source_unreadable(label);
        bytes->count += got > 0 ? (size_t)got : 0;
        if (!packed && bytes->count >= 4 && memcmp(bytes->items, "\0\0\0", 4) == 0)
            return report_failure(STATUS_TROUBLE,
                                  "%s is not text: it starts with zero bytes (packed binary "
                                  "lambda calculus needs --from blc8)",
                                  label);
    }
    return source_too_large(label);
}

Status source_load(const char *path, bool packed, Source *source) {
    bool named = strcmp(path, "-") != 0;
    const char *label = named ? path : "<stdin>";
    int file = named ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (file < 0)
        return source_unreadable(label);
    TextBuffer bytes = {0};
    Status status = source_read_all(file, label, packed, &bytes);
    if (named)
        close(file);
    if (status != STATUS_OK)
        ARRAY_FREE(bytes);
    *source = (Source){label, named ? path : NULL, bytes.items, bytes.count, bytes.items, false};
    return status;
}

static uint32_t source_unit(const Source *source, SourceEncoding encoding, size_t at) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++) {
        size_t byte = encoding.big_endian ? i : encoding.width - 1 - i;
        unit = unit << 8 | (unsigned char)source->text[at + byte];
    }
    return unit;
}

/* Whether the text starts with a byte-order mark or, unit by unit, looks like a term. */
static bool source_is_in(const Source *source, SourceEncoding encoding, size_t probe) {
    if (source->size >= encoding.width && source_unit(source, encoding, 0) == 0xFEFF)
        return true;
    size_t units = 0;
    size_t ascii = 0;
    for (size_t at = 0; at < probe && at + encoding.width <= source->size; at += encoding.width) {
        uint32_t unit = source_unit(source, encoding, at);
        if (unit == 0 || unit >= UNICODE_INVALID)
            return false;
        units++;
        ascii += unit < 0x80;
    }
    return source->size % encoding.width == 0 && ascii * 4 > units;
}

/* Gives false at a unit that is cut short or means nothing. */
static bool source_convert(const Source *source, SourceEncoding encoding, char *text,
                           size_t *size) {
    for (size_t at = 0; at < source->size; at += encoding.width) {
        if (source->size - at < encoding.width)
            return false;
        uint32_t character = source_unit(source, encoding, at);
        if (encoding.width == 2 && character >> 10 == 0xD800 >> 10 && source->size - at >= 4 &&
            source_unit(source, encoding, at + 2) >> 10 == 0xDC00 >> 10) {
            at += 2;
            character =
                0x10000 + ((character & 0x3FF) << 10 | (source_unit(source, encoding, at) & 0x3FF));
        }
        if (character >= UNICODE_INVALID || character >> 11 == 0xD800 >> 11)
            return false;
        *size += unicode_encode(character, text + *size);
    }
    return true;
}

static Status source_recode(Source *source, SourceEncoding encoding) {
    char *text = malloc(source->size / 2 * 3 + 1);
    if (!text)
        return report_no_memory();
    size_t size = 0;
    bool whole = source_convert(source, encoding, text, &size);
    free(source->owned);
    source->text = source->owned = text;
    source->size = size;
    return whole ? STATUS_OK
                 : report_error(source, size, "the file is UTF-%zu, but is damaged or cut off here",
                                encoding.width * 8);
}

Status source_decode(Source *source, size_t probe) {
    static const SourceEncoding encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    if (source->size > SOURCE_MAX_SIZE)
        return source_too_large(source->label);
    Status status = STATUS_OK;
    for (size_t i = 0; i < sizeof encodings / sizeof encodings[0]; i++) {
        if (source_is_in(source, encodings[i], probe)) {
            status = source_recode(source, encodings[i]);
            break;
        }
    }
    if (source->size >= 3 && memcmp(source->text, "\xEF\xBB\xBF", 3) == 0) {
        source->text += 3;
        source->size -= 3;
    }
    return status;
}

void source_free(Source *source) {
    free(source->owned);
    source->owned = NULL;
}

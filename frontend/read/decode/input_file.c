/* Buffers an input, and converts UTF-16 and UTF-32 to UTF-8. */
#include "frontend/read/decode/input_file.h"

#include <errno.h>

enum { INPUT_FILE_CHUNK = 1 << 16 };

/* A pipe's writer that is silent for this many milliseconds is taken to be waiting for us. */
enum { INPUT_FILE_PAUSE = 50 };

Status input_file_too_large(const char *label) {
    return report_failure(STATUS_TROUBLE, "%s is larger than the limit of 1 GiB", label);
}

static Status input_file_unreadable(const char *label) {
    return report_failure(errno == ENOMEM ? STATUS_LIMIT : STATUS_TROUBLE, "cannot read %s: %s",
                          label, strerror(errno));
}

Status input_file_open(const char *path, bool packed, InputFile *file) {
    bool named = strcmp(path, "-") != 0;
    *file = (InputFile){named ? path : "<stdin>", named ? path : NULL, .packed = packed};
    return files_open(file->path, &file->handle) ? STATUS_OK : input_file_unreadable(file->label);
}

void input_file_close(InputFile *file) {
    if (file->path)
        files_close(&file->handle);
    ARRAY_FREE(file->bytes);
    ARRAY_FREE(file->text);
}

Status input_file_rewind(InputFile *file) {
    file->bytes.count = file->text.count = file->encoding.width = 0;
    file->ended = file->damaged = false;
    return files_rewind(&file->handle) ? STATUS_OK : input_file_unreadable(file->label);
}

Status input_file_read(InputFile *file, size_t wanted, int timeout) {
    TextBuffer *bytes = &file->bytes;
    while (!file->ended && bytes->count < wanted) {

        if (bytes->count == bytes->capacity &&
            !ARRAY_RESERVE(*bytes, bytes->count + INPUT_FILE_CHUNK))
            return report_no_memory();
        size_t room = bytes->capacity - bytes->count;
        size_t most =
            wanted - bytes->count > INPUT_FILE_CHUNK ? wanted - bytes->count : INPUT_FILE_CHUNK;
        size_t size = room < most ? room : most;
        FileReadResult result =
            files_read(&file->handle, bytes->items + bytes->count, &size, timeout);
        if (result == FILES_FAILED)
            return input_file_unreadable(file->label);
        file->ended = result == FILES_END;
        if (result != FILES_READ)
            break;
        bytes->count += size;
        if (bytes->count + file->text.count > SOURCE_MAX_SIZE)
            return input_file_too_large(file->label);
        if (!file->packed && file->encoding.width == 0 && bytes->count >= 4 &&
            memcmp(bytes->items, "\0\0\0", 4) == 0)
            return report_failure(STATUS_TROUBLE,
                                  "%s is not text: it starts with zero bytes (packed binary "
                                  "lambda calculus needs --from blc8)",
                                  file->label);
    }
    return STATUS_OK;
}

Status input_file_read_burst(InputFile *file, size_t wanted, size_t chunks) {
    Status status = STATUS_OK;
    for (size_t had = SIZE_MAX; chunks-- > 0 && status == STATUS_OK && had != file->bytes.count &&
                                file->bytes.count < wanted;) {
        had = file->bytes.count;
        status = input_file_read(file, had + 1, INPUT_FILE_PAUSE);
    }
    return status;
}

static uint32_t input_file_unit(const char *bytes, TextEncoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

/* Whether the bytes start with this encoding's byte-order mark, or else decode to valid
 * characters of which over a quarter are ASCII. */
static bool input_file_is_in(const char *bytes, size_t size, TextEncoding encoding, size_t probe) {
    if (size >= encoding.width && input_file_unit(bytes, encoding) == 0xFEFF)
        return true;
    size_t units = 0;
    size_t ascii = 0;
    for (size_t at = 0; at < probe && at + encoding.width <= size; at += encoding.width) {
        uint32_t unit = input_file_unit(bytes + at, encoding);
        if (unit == 0 || unit >= UNICODE_INVALID)
            return false;
        units++;
        ascii += unit < 0x80;
    }
    return size % encoding.width == 0 && ascii * 4 > units;
}

TextEncoding input_file_encoding(const char *bytes, size_t size, size_t probe) {
    static const TextEncoding encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof encodings / sizeof encodings[0]; i++)
        if (input_file_is_in(bytes, size, encodings[i], probe))
            return encodings[i];
    return (TextEncoding){1, false};
}

/* Appends UTF-16 or UTF-32 to the text, which must have room. Returns the number of bytes used. */
static size_t input_file_convert(InputFile *file) {
    TextEncoding encoding = file->encoding;
    const char *bytes = file->bytes.items;
    size_t at = 0;
    for (size_t size = file->bytes.count; size - at >= encoding.width; at += encoding.width) {
        uint32_t character = input_file_unit(bytes + at, encoding);
        if (encoding.width == 2 && character >> 10 == 0xD800 >> 10) {
            if (size - at < 4)
                break;
            uint32_t second = input_file_unit(bytes + at + 2, encoding);
            if (second >> 10 == 0xDC00 >> 10) {
                at += 2;
                character = 0x10000 + ((character & 0x3FF) << 10 | (second & 0x3FF));
            }
        }
        file->damaged = character >= UNICODE_INVALID || character >> 11 == 0xD800 >> 11;
        if (file->damaged)
            break;
        file->text.count += unicode_encode(character, file->text.items + file->text.count);
    }
    return at;
}

Status input_file_decode(InputFile *file, size_t probe) {
    TextBuffer *bytes = &file->bytes, *text = &file->text;
    bool first = file->encoding.width == 0;
    if (bytes->count == 0 || (first && bytes->count < 4 && !file->ended))
        return STATUS_OK;
    if (first)
        file->encoding = input_file_encoding(
            bytes->items, bytes->count - (file->ended ? 0 : bytes->count % 4), probe);
    if (!ARRAY_RESERVE(*text, text->count + bytes->count / 2 * 3 + 1))
        return report_no_memory();
    size_t taken = bytes->count;
    if (file->encoding.width == 1) {
        memcpy(text->items + text->count, bytes->items, taken);
        text->count += taken;
    } else {
        taken = input_file_convert(file);
    }
    bytes->count -= taken;
    memmove(bytes->items, bytes->items + taken, bytes->count);
    file->damaged |= file->ended && bytes->count > 0;
    if (first && text->count >= 3 && memcmp(text->items, "\xEF\xBB\xBF", 3) == 0)
        memmove(text->items, text->items + 3, text->count -= 3);
    return STATUS_OK;
}

Status input_file_report_damage(const InputFile *file, const Source *source) {
    return diagnostic_error(source, source->size,
                            "the file is UTF-%zu, but is damaged or cut off here",
                            file->encoding.width * 8);
}

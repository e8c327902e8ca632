/* Descriptors into memory, and their encodings into UTF-8. */
#include "frontend/read/text/feed.h"

#include "frontend/diagnostic.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FEED_PIECE = 1 << 16 };

/* After so many milliseconds of a pause, a pipe's writer is taken to be waiting. */
enum { FEED_MOMENT = 50 };

Status feed_diagnostic_too_large(const char *label) {
    return report_failure(STATUS_TROUBLE, "%s is larger than the limit of 1 GiB", label);
}

static Status feed_unreadable(const char *label) {
    return report_failure(errno == ENOMEM ? STATUS_LIMIT : STATUS_TROUBLE, "cannot read %s: %s",
                          label, strerror(errno));
}

Status feed_open(const char *path, bool packed, Feed *feed) {
    bool named = strcmp(path, "-") != 0;
    *feed = (Feed){named ? path : "<stdin>", named ? path : NULL,
                   named ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO, -1, .packed = packed};
    if (feed->descriptor < 0)
        return feed_unreadable(feed->label);
    struct stat facts;
    if (fstat(feed->descriptor, &facts) == 0 && S_ISREG(facts.st_mode)) {
        feed->start = lseek(feed->descriptor, 0, SEEK_CUR);
        feed->expected =
            facts.st_size > (off_t)SOURCE_MAX_SIZE ? SOURCE_MAX_SIZE + 1 : (size_t)facts.st_size;
    }
    return STATUS_OK;
}

void feed_close(Feed *feed) {
    if (feed->path && feed->descriptor >= 0)
        close(feed->descriptor);
    feed->descriptor = -1;
    ARRAY_FREE(feed->bytes);
    ARRAY_FREE(feed->text);
}

Status feed_rewind(Feed *feed) {
    feed->bytes.count = feed->text.count = feed->encoding.width = 0;
    feed->ended = feed->damaged = false;
    return lseek(feed->descriptor, feed->start, SEEK_SET) < 0 ? feed_unreadable(feed->label)
                                                              : STATUS_OK;
}

/* Polling first serves a descriptor that does not block as well as one that does. */
static bool feed_is_ready(const Feed *feed, int patience) {
    struct pollfd input = {feed->descriptor, POLLIN, 0};
    int ready = feed->start >= 0 ? 1 : poll(&input, 1, patience);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

Status feed_read(Feed *feed, size_t wanted, int patience) {
    TextBuffer *bytes = &feed->bytes;
    while (!feed->ended && bytes->count < wanted) {
        if (!feed_is_ready(feed, patience)) {
            if (patience != FEED_FOR_EVER)
                break;
            continue;
        }
        if (bytes->count == bytes->capacity && !ARRAY_RESERVE(*bytes, bytes->count + FEED_PIECE))
            return report_no_memory();
        size_t room = bytes->capacity - bytes->count;
        size_t most = wanted - bytes->count > FEED_PIECE ? wanted - bytes->count : FEED_PIECE;
        ssize_t got =
            read(feed->descriptor, bytes->items + bytes->count, room < most ? room : most);
        if (got < 0 && errno != EINTR && errno != EAGAIN)
            return feed_unreadable(feed->label);
        feed->ended = got == 0;
        bytes->count += got > 0 ? (size_t)got : 0;
        if (bytes->count + feed->text.count > SOURCE_MAX_SIZE)
            return feed_diagnostic_too_large(feed->label);
        if (!feed->packed && feed->encoding.width == 0 && bytes->count >= 4 &&
            memcmp(bytes->items, "\0\0\0", 4) == 0)
            return report_failure(STATUS_TROUBLE,
                                  "%s is not text: it starts with zero bytes (packed binary "
                                  "lambda calculus needs --from blc8)",
                                  feed->label);
    }
    return STATUS_OK;
}

Status feed_linger(Feed *feed, size_t wanted, size_t pieces) {
    Status status = STATUS_OK;
    for (size_t had = SIZE_MAX; pieces-- > 0 && status == STATUS_OK && had != feed->bytes.count &&
                                feed->bytes.count < wanted;) {
        had = feed->bytes.count;
        status = feed_read(feed, had + 1, FEED_MOMENT);
    }
    return status;
}

Status feed_wait(Feed *feed) {
    return feed_read(feed, feed->bytes.count + 1, FEED_FOR_EVER);
}

static uint32_t feed_unit(const char *bytes, FeedEncoding encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.width; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding.big_endian ? i : encoding.width - 1 - i];
    return unit;
}

/* Whether the bytes start with a byte-order mark or, unit by unit, look like a term. */
static bool feed_is_in(const char *bytes, size_t size, FeedEncoding encoding, size_t probe) {
    if (size >= encoding.width && feed_unit(bytes, encoding) == 0xFEFF)
        return true;
    size_t units = 0;
    size_t ascii = 0;
    for (size_t at = 0; at < probe && at + encoding.width <= size; at += encoding.width) {
        uint32_t unit = feed_unit(bytes + at, encoding);
        if (unit == 0 || unit >= UNICODE_INVALID)
            return false;
        units++;
        ascii += unit < 0x80;
    }
    return size % encoding.width == 0 && ascii * 4 > units;
}

FeedEncoding feed_encoding(const char *bytes, size_t size, size_t probe) {
    static const FeedEncoding encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof encodings / sizeof encodings[0]; i++)
        if (feed_is_in(bytes, size, encodings[i], probe))
            return encodings[i];
    return (FeedEncoding){1, false};
}

/* Gives how many bytes it took. The text has room for them all. */
static size_t feed_convert(Feed *feed) {
    FeedEncoding encoding = feed->encoding;
    const char *bytes = feed->bytes.items;
    size_t at = 0;
    for (size_t size = feed->bytes.count; size - at >= encoding.width; at += encoding.width) {
        uint32_t character = feed_unit(bytes + at, encoding);
        if (encoding.width == 2 && character >> 10 == 0xD800 >> 10) {
            if (size - at < 4)
                break;
            uint32_t second = feed_unit(bytes + at + 2, encoding);
            if (second >> 10 == 0xDC00 >> 10) {
                at += 2;
                character = 0x10000 + ((character & 0x3FF) << 10 | (second & 0x3FF));
            }
        }
        feed->damaged = character >= UNICODE_INVALID || character >> 11 == 0xD800 >> 11;
        if (feed->damaged)
            break;
        feed->text.count += unicode_encode(character, feed->text.items + feed->text.count);
    }
    return at;
}

Status feed_decode(Feed *feed, size_t probe) {
    TextBuffer *bytes = &feed->bytes, *text = &feed->text;
    bool first = feed->encoding.width == 0;
    if (bytes->count == 0 || (first && bytes->count < 4 && !feed->ended))
        return STATUS_OK;
    if (first)
        feed->encoding =
            feed_encoding(bytes->items, bytes->count - (feed->ended ? 0 : bytes->count % 4), probe);
    if (!ARRAY_RESERVE(*text, text->count + bytes->count / 2 * 3 + 1))
        return report_no_memory();
    size_t taken = bytes->count;
    if (feed->encoding.width == 1) {
        memcpy(text->items + text->count, bytes->items, taken);
        text->count += taken;
    } else {
        taken = feed_convert(feed);
    }
    bytes->count -= taken;
    memmove(bytes->items, bytes->items + taken, bytes->count);
    feed->damaged |= feed->ended && bytes->count > 0;
    if (first && text->count >= 3 && memcmp(text->items, "\xEF\xBB\xBF", 3) == 0)
        memmove(text->items, text->items + 3, text->count -= 3);
    return STATUS_OK;
}

Status feed_report_damage(const Feed *feed, const Source *source) {
    return diagnostic_error(source, source->size,
                            "the file is UTF-%zu, but is damaged or cut off here",
                            feed->encoding.width * 8);
}

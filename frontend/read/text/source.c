/* Whole inputs in memory, and the lines and columns of places in them. */
#include "frontend/source.h"

#include "frontend/diagnostic.h"
#include "frontend/read/text/feed.h"

Status source_load(const char *path, bool packed, Source *source) {
    Feed feed;
    *source = (Source){0};
    Status status = feed_open(path, packed, &feed);
    if (status != STATUS_OK)
        return status;
    if (feed.expected > SOURCE_MAX_SIZE)
        status = feed_diagnostic_too_large(feed.label);
    else if (feed.expected > 0 && !ARRAY_RESERVE(feed.bytes, feed.expected + 1))
        status = report_no_memory();
    else
        status = feed_read(&feed, SOURCE_MAX_SIZE + 1, FEED_FOR_EVER);
    if (status == STATUS_OK) {
        *source = (Source){feed.label, feed.path, feed.bytes.items, feed.bytes.count,
                           .owned = feed.bytes.items};
        feed.bytes.items = NULL;
    }
    feed_close(&feed);
    return status;
}

static Status source_recode(Source *source, size_t probe) {
    Feed feed = {.ended = true};
    if (!ARRAY_RESERVE(feed.bytes, source->size))
        return report_no_memory();
    memcpy(feed.bytes.items, source->text, feed.bytes.count = source->size);
    source_free(source);
    Status status = feed_decode(&feed, probe);
    source->text = source->owned = feed.text.items;
    source->size = feed.text.count;
    ARRAY_FREE(feed.bytes);
    return feed.damaged ? feed_report_damage(&feed, source) : status;
}

Status source_decode(Source *source, size_t probe) {
    if (source->size > SOURCE_MAX_SIZE)
        return feed_diagnostic_too_large(source->label);
    if (source->size > 0 && feed_encoding(source->text, source->size, probe).width > 1)
        return source_recode(source, probe);
    if (source->size >= 3 && memcmp(source->text, "\xEF\xBB\xBF", 3) == 0) {
        source->text += 3;
        source->size -= 3;
    }
    return STATUS_OK;
}

void source_free(Source *source) {
    free(source->owned);
    source->owned = NULL;
}

bool source_holds(const Source *source, size_t from, const char *word) {
    /* Most huge texts lack one of its bytes, and memchr is far faster than memmem. */
    for (const char *byte = word; *byte; byte++)
        if (!memchr(source->text + from, *byte, source->size - from))
            return false;
    return memmem(source->text + from, source->size - from, word, strlen(word)) != NULL;
}

/* Whether eight bytes are all ASCII, and none is below a space. */
static bool source_is_plain(const char *text) {
    uint64_t word;
    memcpy(&word, text, sizeof word);
    return ((word | (word - 0x2020202020202020U)) & 0x8080808080808080U) == 0;
}

/* An accent is in the column of its letter, so that both ways to save it agree. */
void source_advance(const Source *source, SourcePlace *place, size_t offset) {
    const char *text = source->text;
    size_t at = place->offset;
    while (at < offset) {
        size_t from = at;
        while (offset - at >= 8 && source_is_plain(text + at))
            at += 8;
        while (at < offset && (signed char)text[at] >= ' ')
            at++;
        place->column += at - from;
        if (at == offset)
            break;
        size_t next = at + 1;
        CharacterClass class = CHARACTER_NEWLINE;
        if (text[at] != '\n') {
            next = at;
            class = unicode_class(unicode_next(text, source->size, &next));
        }
        if (class != CHARACTER_NEWLINE)
            place->column += class != CHARACTER_MARK && class != CHARACTER_INVISIBLE;
        else if (text[at] != '\r' || next == source->size || text[next] != '\n')
            *place = (SourcePlace){next, next, place->line + 1, 1};
        at = next;
    }
    place->offset = at;
}

SourcePlace source_place(const Source *source, size_t offset) {
    SourcePlace place = {.line = 1, .column = 1};
    for (size_t i = 0; i < source->mark_count && source->marks[i].offset <= offset; i++)
        place = source->marks[i];
    source_advance(source, &place, offset);
    return place;
}

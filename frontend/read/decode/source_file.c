/* Whole inputs in memory, and the lines and columns of places in them. */
#include "frontend/source.h"

#include "frontend/diagnostic.h"
#include "frontend/read/decode/input_file.h"

Status source_load(const char *path, bool packed, Source *source) {
    InputFile file;
    *source = (Source){0};
    Status status = input_file_open(path, packed, &file);
    if (status != STATUS_OK)
        return status;
    if (file.expected > SOURCE_MAX_SIZE)
        status = input_file_too_large(file.label);
    else if (file.expected > 0 && !ARRAY_RESERVE(file.bytes, file.expected + 1))
        status = report_no_memory();
    else
        status = input_file_read(&file, SOURCE_MAX_SIZE + 1, INPUT_FILE_NO_TIMEOUT);
    if (status == STATUS_OK) {
        *source = (Source){file.label, file.path, file.bytes.items, file.bytes.count,
                           .owned = file.bytes.items};
        file.bytes.items = NULL;
    }
    input_file_close(&file);
    return status;
}

static Status source_recode(Source *source, size_t probe) {
    InputFile file = {.ended = true};
    if (!ARRAY_RESERVE(file.bytes, source->size))
        return report_no_memory();
    memcpy(file.bytes.items, source->text, file.bytes.count = source->size);
    source_free(source);
    Status status = input_file_decode(&file, probe);
    source->text = source->owned = file.text.items;
    source->size = file.text.count;
    ARRAY_FREE(file.bytes);
    return file.damaged ? input_file_report_damage(&file, source) : status;
}

Status source_decode(Source *source, size_t probe) {
    if (source->size > SOURCE_MAX_SIZE)
        return input_file_too_large(source->label);
    if (source->size > 0 && input_file_encoding(source->text, source->size, probe).width > 1)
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

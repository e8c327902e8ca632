/* Searches a source, and counts its lines and columns. */
#include "frontend/source.h"

#include "base/unicode.h"

void source_free(Source *source) {
    free(source->owned);
    source->owned = NULL;
}

static bool source_holds_word(const Source *source, size_t from, const char *word) {
    /* Most huge texts lack one of the word's bytes altogether, which memchr finds out quickly. */
    for (const char *byte = word; *byte; byte++)
        if (!memchr(source->text + from, *byte, source->size - from))
            return false;
    size_t size = strlen(word);
    for (size_t at = from; size > 1 && at + size <= source->size; at++)
        if (memcmp(source->text + at, word, 2) == 0 && memcmp(source->text + at, word, size) == 0)
            return true;
    return size <= 1;
}

bool source_holds(const Source *source, size_t from, const char *const *words) {
    while (*words && !source_holds_word(source, from, *words))
        words++;
    return *words != NULL;
}

/* Whether eight bytes are all ASCII, and none is below a space. */
static bool source_is_plain(const char *text) {
    uint64_t word;
    memcpy(&word, text, sizeof word);
    return ((word | (word - 0x2020202020202020U)) & 0x8080808080808080U) == 0;
}

/* A combining accent takes no column, so composed and decomposed text have the same columns. */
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

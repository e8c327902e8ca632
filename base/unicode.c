/* UTF-8, the classes of characters, and canonical composition (Unicode Standard Annex 15). */
#include "base/unicode.h"

#include "base/sorted_set.h"
#include "base/unicode_tables.h"

enum {
    HANGUL_SYLLABLE = 0xAC00,
    HANGUL_LEAD = 0x1100,
    HANGUL_VOWEL = 0x1161,
    HANGUL_TAIL = 0x11A7,
    HANGUL_LEADS = 19,
    HANGUL_VOWELS = 21,
    HANGUL_TAILS = 28
};

/* A character with its combining class, and the place that keeps sorting by class stable. */
typedef struct {
    uint32_t character, combining;
    size_t place;
} UnicodePart;

typedef ARRAY(UnicodePart) UnicodeParts;

static bool unicode_within(uint32_t character, uint32_t first, uint32_t last) {
    return character >= first && character <= last;
}

uint32_t unicode_next(const char *text, size_t size, size_t *at) {
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    uint32_t character = (unsigned char)text[(*at)++];
    if (character < 0x80)
        return character;
    size_t more = character >= 0xF0 ? 3 : character >= 0xE0 ? 2 : 1;
    if (!unicode_within(character, 0xC2, 0xF4) || size - *at < more)
        return UNICODE_INVALID;
    character &= 0x3FU >> more;
    for (size_t i = 0; i < more; i++) {
        uint32_t byte = (unsigned char)text[*at + i];
        if ((byte & 0xC0) != 0x80)
            return UNICODE_INVALID;
        character = character << 6 | (byte & 0x3F);
    }
    if (!unicode_within(character, least[more], 0x10FFFF) ||
        unicode_within(character, 0xD800, 0xDFFF))
        return UNICODE_INVALID;
    *at += more;
    return character;
}

size_t unicode_encode(uint32_t character, char bytes[UNICODE_MAX_BYTES]) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    size_t more = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    for (size_t i = more; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3F));
    bytes[0] = (char)(leads[more] | character);
    return more + 1;
}

/* Returns 0 for a character that no name can hold, 1 for a letter or a digit, and for a mark 2
 * plus its combining class. */
static uint32_t unicode_run_class(uint32_t character) {
    if (character < 0x80)
        return unicode_within(character | 0x20, 'a', 'z') || unicode_within(character, '0', '9') ||
               character == '_' || character == '\'';
    SortedSet runs = {unicode_runs, sizeof unicode_runs / sizeof unicode_runs[0]};
    return unicode_runs[sorted_set_rank(runs, (character + 1) << 8) - 1] & 0xFF;
}

CharacterClass unicode_class(uint32_t c) {
    if (c == '\n' || c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029)
        return CHARACTER_NEWLINE;
    if (c == ' ' || c == '\t' || c == '\v' || c == '\f' || c == 0xA0 || c == 0x1680 ||
        unicode_within(c, 0x2000, 0x200A) || c == 0x202F || c == 0x205F || c == 0x3000)
        return CHARACTER_SPACE;
    if (c == 0xAD || unicode_within(c, 0x200B, 0x200F) || c == 0x2060 || c == 0xFEFF)
        return CHARACTER_INVISIBLE;
    if (c < ' ' || unicode_within(c, 0x7F, 0x9F) || unicode_within(c, 0x202A, 0x202E) ||
        unicode_within(c, 0x2066, 0x2069) || c == UNICODE_INVALID)
        return CHARACTER_CONTROL;
    uint32_t run = unicode_run_class(c);
    if (run == 0 || c == UNICODE_LAMBDA)
        return CHARACTER_OTHER;
    return run == 1 ? CHARACTER_LETTER : CHARACTER_MARK;
}

uint32_t unicode_plain(uint32_t character) {
    /* The first and last of a range, and what the first stands for. Bold and script letters stay,
     * as authors use them for names of their own. */
    static const uint32_t ranges[][3] = {
        {0x2BC, 0x2BC, '\''},
        {0x2018, 0x2018, '\''},
        {0x2019, 0x2019, '\''},
        {0x201C, 0x201C, '"'},
        {0x201D, 0x201D, '"'},
        {0x2032, 0x2032, '\''},
        {0x210E, 0x210E, 'h'},
        {0xFF01, 0xFF5E, '!'},
        {0x1D434, 0x1D44D, 'A'},
        {0x1D44E, 0x1D467, 'a'},
        {0x1D6CC, 0x1D6CC, UNICODE_LAMBDA},
        {0x1D6E2, 0x1D6F2, 0x391},
        {0x1D6F4, 0x1D6FA, 0x3A3},
        {0x1D6FC, 0x1D714, 0x3B1},
        {0x1D740, 0x1D740, UNICODE_LAMBDA},
        {0x1D77A, 0x1D77A, UNICODE_LAMBDA},
        {0x1D7B4, 0x1D7B4, UNICODE_LAMBDA},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof ranges[0] && character >= ranges[i][0]; i++)
        if (character <= ranges[i][1])
            return character - ranges[i][0] + ranges[i][2];
    return character;
}

static int unicode_order(size_t left, size_t right) {
    return (left > right) - (left < right);
}

static int unicode_find_whole(const void *key, const void *row) {
    return unicode_order(*(const uint32_t *)key, *(const uint32_t *)row);
}

static int unicode_find_pair(const void *key, const void *index) {
    const uint32_t *pair = key;
    const uint32_t *row = unicode_parts[*(const uint16_t *)index];
    return pair[0] != row[1] ? unicode_order(pair[0], row[1]) : unicode_order(pair[1], row[2]);
}

static int unicode_order_marks(const void *left, const void *right) {
    const UnicodePart *a = left;
    const UnicodePart *b = right;
    return a->combining != b->combining ? unicode_order(a->combining, b->combining)
                                        : unicode_order(a->place, b->place);
}

/* Hangul syllables stay whole, as composition would only put them back. */
static bool unicode_decompose(uint32_t character, UnicodeParts *parts) {
    uint32_t pending[8] = {character}; /* no character has more than 4 parts */
    for (size_t count = 1; count > 0;) {
        character = pending[--count];
        const uint32_t *row =
            bsearch(&character, unicode_parts, sizeof unicode_parts / sizeof unicode_parts[0],
                    sizeof unicode_parts[0], unicode_find_whole);
        if (row) {
            if (row[2] != 0)
                pending[count++] = row[2];
            pending[count++] = row[1];
            continue;
        }
        uint32_t run = unicode_run_class(character);
        if (!ARRAY_PUSH(*parts, (UnicodePart){character, run > 2 ? run - 2 : 0, parts->count}))
            return false;
    }
    return true;
}

/* Returns the character that two compose to, or 0. */
static uint32_t unicode_join(uint32_t first, uint32_t second) {
    if (first - HANGUL_LEAD < HANGUL_LEADS && second - HANGUL_VOWEL < HANGUL_VOWELS)
        return HANGUL_SYLLABLE +
               ((first - HANGUL_LEAD) * HANGUL_VOWELS + second - HANGUL_VOWEL) * HANGUL_TAILS;
    if (first - HANGUL_SYLLABLE < HANGUL_LEADS * HANGUL_VOWELS * HANGUL_TAILS &&
        (first - HANGUL_SYLLABLE) % HANGUL_TAILS == 0 &&
        unicode_within(second, HANGUL_TAIL + 1, HANGUL_TAIL + HANGUL_TAILS - 1))
        return first + second - HANGUL_TAIL;
    const uint32_t pair[] = {first, second};
    const uint16_t *index =
        bsearch(pair, unicode_pairs, sizeof unicode_pairs / sizeof unicode_pairs[0],
                sizeof unicode_pairs[0], unicode_find_pair);
    return index ? unicode_parts[*index][0] : 0;
}

static void unicode_sort_marks(UnicodeParts *parts) {
    for (size_t start = 0, end = 0; start < parts->count; start = ++end) {
        while (end < parts->count && parts->items[end].combining != 0)
            end++;
        if (end - start > 1)
            qsort(parts->items + start, end - start, sizeof(UnicodePart), unicode_order_marks);
    }
}

static void unicode_join_parts(UnicodeParts *parts) {
    size_t kept = 0;
    UnicodePart *base = NULL;
    for (size_t i = 0; i < parts->count; i++) {
        UnicodePart part = parts->items[i];
        bool reaches = base && (base == &parts->items[kept - 1] ||
                                parts->items[kept - 1].combining < part.combining);
        uint32_t joined = reaches ? unicode_join(base->character, part.character) : 0;
        if (joined != 0) {
            base->character = joined;
            continue;
        }
        if (part.combining == 0)
            base = &parts->items[kept];
        parts->items[kept++] = part;
    }
    parts->count = kept;
}

static bool unicode_decompose_plain(uint32_t character, UnicodeParts *parts) {
    static const char *const ligatures[] = {"ff", "fi", "fl", "ffi", "ffl"};
    if (!unicode_within(character, 0xFB00, 0xFB04))
        return unicode_class(character) == CHARACTER_INVISIBLE ||
               unicode_decompose(unicode_plain(character), parts);
    for (const char *letter = ligatures[character - 0xFB00]; *letter; letter++)
        if (!unicode_decompose((unsigned char)*letter, parts))
            return false;
    return true;
}

static bool unicode_normalize(const char *text, size_t size, TextBuffer *buffer,
                              bool (*decompose)(uint32_t, UnicodeParts *)) {
    UnicodeParts parts = {0};
    bool fits = true;
    for (size_t at = 0; at < size && fits;)
        fits = decompose(unicode_next(text, size, &at), &parts);
    fits = fits && ARRAY_RESERVE(*buffer, parts.count * UNICODE_MAX_BYTES + 1);
    if (fits) {
        unicode_sort_marks(&parts);
        unicode_join_parts(&parts);
        char *end = buffer->items;
        for (size_t i = 0; i < parts.count; i++)
            end += unicode_encode(parts.items[i].character, end);
        *end = '\0';
        buffer->count = (size_t)(end - buffer->items);
    }
    ARRAY_FREE(parts);
    return fits;
}

bool unicode_compose(const char *text, size_t size, TextBuffer *buffer) {
    return unicode_normalize(text, size, buffer, unicode_decompose);
}

bool unicode_name(const char *text, size_t size, TextBuffer *buffer) {
    return unicode_normalize(text, size, buffer, unicode_decompose_plain);
}

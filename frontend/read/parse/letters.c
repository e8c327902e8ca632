/* The textbooks' way: a word is a row of one-letter names and of longer names that are defined. */
#include "frontend/read/parse/parser.h"

/* A longer definition is found only as a whole word, so that cutting takes linear time. */
enum { LETTERS_LONGEST = 64 };

static bool letters_is_digit(char c) {
    return c >= '0' && c <= '9';
}

/* Digits, subscripts, superscripts, primes and accents. */
static bool letter_names_decorates(uint32_t c) {
    return (c < 'A' && c != '-') || c == '_' || c == 0xB2 || c == 0xB3 || c == 0xB9 ||
           (c >= 0x2070 && c <= 0x209C) || (c >= 0x1D62 && c <= 0x1D6A) || c == 0x2C7C ||
           (c >= 0x300 && unicode_class(c) == CHARACTER_MARK);
}

size_t letter_names_end(const char *word, size_t size, size_t at) {
    if (letters_is_digit(word[at])) {
        while (at < size && letters_is_digit(word[at]))
            at++;
        return at;
    }
    unicode_next(word, size, &at);
    /* The letter after the underscore of x_i is a subscript, and that of _x is not. */
    for (size_t next = at, first = at; at < size; at = next)
        if (!letter_names_decorates(unicode_next(word, size, &next)) &&
            (word[at - 1] != '_' || at == first || word[at] == '-'))
            break;
    return at;
}

static bool letters_is_defined(const Parser *parser, const char *text, size_t size) {
    const Reader *reader = parser->reader;
    uint32_t name = names_find(&reader->names, text, size);
    if (name >= reader->meanings.count)
        return false;
    NameMeaning meaning = reader->meanings.items[name];
    return meaning.binder || meaning.word || meaning.own || meaning.imported || meaning.kept;
}

/* The end of the longest definition that starts at an offset, or else of the one-letter name. The
 * digits after a definition are a numeral. */
static size_t letters_longest_end(const Parser *parser, const char *word, size_t size, size_t at) {
    size_t best = letter_names_end(word, size, at);
    if (best == size || (at == 0 && letters_is_defined(parser, word, size)))
        return size;
    size_t most = parser->reader->names.longest;
    most = most < LETTERS_LONGEST ? most : LETTERS_LONGEST;
    for (size_t end = best + 1; end <= size && end - at <= most; end++) {
        size_t next = end;
        bool whole = end == size || !letter_names_decorates(unicode_next(word, size, &next)) ||
                     (letters_is_digit(word[end]) && !letters_is_digit(word[end - 1]));
        if (whole && letters_is_defined(parser, word + at, end - at))
            best = end;
    }
    return best;
}

static uint32_t letters_name(Parser *parser, Token token, const char *word, size_t at, size_t end) {
    if (word[at] != '-' || !parser->module->words_known)
        return parser_intern(parser, word + at, end - at);
    parser_error(parser, token.start + (token.ascii ? at : 0),
                 "a '-' is only part of a word that is defined, and there are no operators");
    return NAME_NONE;
}

/* Whether a definition is also a row of letters that are all bound. */
static bool letters_are_bound(const Parser *parser, const char *word, size_t size) {
    const Reader *reader = parser->reader;
    for (size_t at = 0, end; at < size; at = end) {
        end = letter_names_end(word, size, at);
        uint32_t name = names_find(&reader->names, word + at, end - at);
        if (end - at == size || name >= reader->meanings.count ||
            !reader->meanings.items[name].binder)
            return false;
    }
    return true;
}

void letters_variables(Parser *parser, Token token) {
    size_t size;
    const char *word = parser_name_text(parser, token, &size);
    for (size_t at = 0, end; word && at < size && parser->status == STATUS_OK; at = end) {
        end = letters_longest_end(parser, word, size, at);
        uint32_t offset = token.start + (token.ascii ? (uint32_t)at : 0);
        if (end - at > 1 && letters_are_bound(parser, word + at, end - at))
            parser_warn(parser, offset,
                        "this word is read as its definition; put spaces between its letters to "
                        "mean the variables");
        parser->reader->cut_words |= at > 0;
        parser_count(parser, at > 0);
        parser_variable(parser, letters_name(parser, token, word, at, end), offset);
    }
}

void letters_binders(Parser *parser, Token token) {
    size_t size;
    const char *word = parser_name_text(parser, token, &size);
    for (size_t at = 0, end; word && at < size && parser->status == STATUS_OK; at = end) {
        end = letter_names_end(word, size, at);
        parser_bind(parser, letters_name(parser, token, word, at, end), true);
    }
}

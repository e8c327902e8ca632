/* Cuts a word from the left, taking the longest definition that fits, or else one letter. */
#include "frontend/read/parse/letters.h"

#include "frontend/read/common/letter_names.h"

#include <ctype.h>

/* A definition of more bytes than this is found only as a whole word, so that cutting takes
 * linear time. */
enum { LETTERS_LONGEST = 64 };

static bool letters_is_defined(const Parser *parser, const char *text, size_t size) {
    NameMeaning meaning = reader_find_meaning(parser->reader, text, size);
    return meaning.binder || meaning.word || meaning.own || meaning.imported || meaning.kept;
}

/* Returns the end of the longest definition that starts at an offset, or else that of the
 * one-letter name there. Digits after a definition are a numeral. */
static size_t letters_longest_end(const Parser *parser, const char *word, size_t size, size_t at) {
    size_t best = letter_names_end(word, size, at);
    if (best == size || (at == 0 && letters_is_defined(parser, word, size)))
        return size;
    size_t most = parser->reader->names.longest;
    most = most < LETTERS_LONGEST ? most : LETTERS_LONGEST;
    for (size_t end = best + 1; end <= size && end - at <= most; end++) {
        size_t next = end;
        bool whole = end == size || !letter_names_decorates(unicode_next(word, size, &next)) ||
                     (isdigit((unsigned char)word[end]) && !isdigit((unsigned char)word[end - 1]));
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

/* Whether a word has several letters, each of which is a bound variable. */
static bool letters_are_bound(const Parser *parser, const char *word, size_t size) {

    for (size_t at = 0, end; at < size; at = end) {
        end = letter_names_end(word, size, at);
        if (end - at == size || !reader_find_meaning(parser->reader, word + at, end - at).binder)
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

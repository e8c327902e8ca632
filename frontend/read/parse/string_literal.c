/* Decodes a string. Its bytes are stored as a name, and become a list only when the term is
 * expanded. */
#include "frontend/read/parse/string_literal.h"

#include "frontend/read/common/builder.h"
#include "frontend/read/lex/bad_token.h"

/* Reads at most `most` digits. The value stops growing once it is too large for a character. */
static uint32_t string_literal_digits(const char *text, size_t *at, uint32_t base, size_t most) {
    uint32_t value = 0;
    for (; most > 0; most--, ++*at) {
        uint32_t c = (unsigned char)text[*at];
        uint32_t digit = c - '0' < 10 ? c - '0' : (c | 0x20) - 'a' < 6 ? (c | 0x20) - 'a' + 10 : 16;
        if (digit >= base)
            break;
        value = value < UNICODE_INVALID ? value * base + digit : value;
    }
    return value;
}

/* Appends the escape whose backslash is at *at. Returns what is wrong with it, or NULL. No check
 * of the text's end is needed, as the closing quote ends any escape. */
static const char *string_literal_escape(const char *text, size_t *at, TextBuffer *bytes) {
    static const char letters[] = "abfnrtv\\'\"?", meanings[] = "\a\b\f\n\r\t\v\\'\"?";
    char c = text[++*at];
    const char *letter = strchr(letters, c);
    bool octal = c >= '0' && c <= '7';
    size_t start = *at += !octal;
    if (letter) {
        bytes->items[bytes->count++] = meanings[letter - letters];
    } else if (octal || c == 'x') {
        uint32_t value = string_literal_digits(text, at, octal ? 8 : 16, octal ? 3 : SIZE_MAX);
        if (*at == start || value > UINT8_MAX)
            return "this escape is not one byte: write \\x00 to \\xff before no other hex digit, "
                   "or \\000 to \\377";
        bytes->items[bytes->count++] = (char)value;
    } else if (c == 'u' || c == 'U') {
        size_t digits = c == 'u' ? 4 : 8;
        uint32_t value = string_literal_digits(text, at, 16, digits);
        if (*at - start < digits || value >= UNICODE_INVALID || value >> 11 == 0xD800 >> 11)
            return "this escape is not a character: \\u takes 4 hex digits, and \\U takes 8";
        bytes->count += unicode_encode(value, bytes->items + bytes->count);
    } else {
        return "there is no such escape; a backslash is written \\\\";
    }
    return NULL;
}

static void string_literal_decode(Parser *parser, Token token, TextBuffer *bytes) {
    const char *text = parser->lexer.text;
    size_t at = token.start;
    lexer_character(&parser->lexer, &at);
    while (parser->status == STATUS_OK) {
        size_t start = at;
        if (text[at] == '\\') {
            const char *problem = string_literal_escape(text, &at, bytes);
            if (problem)
                parser_error(parser, start, "%s", problem);
        } else if (unicode_next(text, token.end, &at) == UNICODE_INVALID) {
            Token stray = {(uint32_t)start, (uint32_t)at, TOKEN_STRAY, false, false};
            parser_fail(parser, bad_token_report(parser->source, stray));
        } else if (at == token.end) {
            break;
        } else if (text[start] != '\r' || text[at] != '\n') {
            memcpy(bytes->items + bytes->count, text + start, at - start);
            bytes->count += at - start;
        }
    }
}

void string_literal_parse(Parser *parser) {
    Token token = parser->token;
    uint32_t function = parser->term;
    TextBuffer *bytes = &parser->scratch;
    bytes->count = 0;
    if (!parser_check_memory(parser, ARRAY_RESERVE(*bytes, token.end - token.start)))
        return;
    string_literal_decode(parser, token, bytes);
    uint64_t size = builder_list_size(bytes->count, false);
    parser_count(parser, size > CODE_MAX_NODES ? CODE_MAX_NODES + 1 : (uint32_t)size);
    uint32_t name = parser_intern(parser, bytes->items, bytes->count);
    if (name == NAME_NONE)
        return;
    parser_emit(parser, TREE_STRING, name);
    parser_apply(parser, function);
    parser_advance(parser);
}

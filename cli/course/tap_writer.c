/* A description escapes each # with a backslash, and doubles the backslashes just before it. Others
 * stay as they are, so that a term reads as it was written. */
#include "cli/course/tap_writer.h"

#include "base/unicode.h"

#include <stdio.h>

static void write_safely(const char *text, bool is_description) {
    size_t size = strlen(text), backslashes = 0;
    for (size_t at = 0; at < size;) {
        uint32_t character = unicode_next(text, size, &at);
        CharacterClass class = unicode_class(character);
        if (character == UNICODE_INVALID || class == CHARACTER_CONTROL ||
            class == CHARACTER_NEWLINE)
            character = UNICODE_REPLACEMENT;
        else if (class == CHARACTER_SPACE)
            character = ' ';
        for (size_t i = 0; is_description && character == '#' && i <= backslashes; i++)
            putchar('\\');
        backslashes = character == '\\' ? backslashes + 1 : 0;
        char bytes[UNICODE_MAX_BYTES];
        fwrite(bytes, 1, unicode_encode(character, bytes), stdout);
    }
}

static void end_line(void) {
    putchar('\n');
    fflush(stdout);
}

void tap_writer_plan(size_t count) {
    printf("1..%zu", count);
    end_line();
}

void tap_writer_result(bool passed, size_t number, const char *description) {
    printf("%s %zu - ", passed ? "ok" : "not ok", number);
    write_safely(description, true);
    end_line();
}

void tap_writer_comment(const char *first, const char *second) {
    fputs("# ", stdout);
    write_safely(first, false);
    write_safely(second, false);
    end_line();
}

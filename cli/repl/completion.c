/* Completion. The line that libedit gives has no zero byte at its end. */
#include "cli/repl/completion.h"

#include "frontend/unicode.h"

#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The commands if the word begins with a colon, and otherwise the names. NULL after the last. */
static const char *candidate(const Vocabulary *vocabulary, bool is_command, size_t index) {
    if (is_command)
        return vocabulary->commands[index];
    return index < session_name_count(vocabulary->session)
               ? session_name(vocabulary->session, index)
               : NULL;
}

static bool inside_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* Where the last word of the text begins. */
static size_t word_start(const char *text, size_t size) {
    size_t start = 0;
    for (size_t at = 0; at < size;) {
        size_t before = at;
        uint32_t character = unicode_next(text, size, &at);
        CharacterClass class = unicode_class(character);
        bool in_word =
            character != UNICODE_LAMBDA && (class == CHARACTER_LETTER || class == CHARACTER_MARK);
        if (character == '-' || character == '?' || character == '!')
            in_word = before > start;
        if (!in_word && !(character == ':' && before == 0))
            start = at;
    }
    return start;
}

/* Adds what all the candidates have in common or, if that is nothing, lists them. */
static unsigned char complete_word(EditLine *line_editor, const Vocabulary *vocabulary,
                                   const char *word, size_t length) {
    bool is_command = length && *word == ':';
    const char *first = NULL, *name = NULL;
    size_t common = 0;
    for (size_t i = 0; (name = candidate(vocabulary, is_command, i)); i++)
        if (strncmp(name, word, length) == 0) {
            size_t shared = 0;
            while (name[shared] && (!first || (shared < common && name[shared] == first[shared])))
                shared++;
            common = shared;
            first = first ? first : name;
        }
    if (!first)
        return CC_REFRESH_BEEP;
    while (common > length && inside_character(first[common]))
        common--;
    if (length && common > length) {
        char *addition = strndup(first + length, common - length);
        bool added = addition && el_insertstr(line_editor, addition) == 0;
        free(addition);
        return added ? CC_REFRESH : CC_ERROR;
    }
    putchar('\n');
    for (size_t i = 0; (name = candidate(vocabulary, is_command, i)); i++)
        if (strncmp(name, word, length) == 0)
            printf("%s  ", name);
    putchar('\n');
    return CC_REDISPLAY;
}

/* The command may be cut short. */
static bool is_after_load(const char *text, size_t size) {
    const char *space = memchr(text, ' ', size);
    return space && space - text > 1 && strncmp(text, ":load", (size_t)(space - text)) == 0;
}

unsigned char completion_offer(EditLine *line_editor, const Vocabulary *vocabulary) {
    const LineInfo *line = el_line(line_editor);
    const char *newline = memrchr(line->buffer, '\n', (size_t)(line->cursor - line->buffer));
    const char *text = newline ? newline + 1 : line->buffer;
    while (text < line->cursor && (*text == ' ' || *text == '\t'))
        text++;
    size_t size = (size_t)(line->cursor - text);
    if (is_after_load(text, size))
        return _el_fn_complete(line_editor, '\t');
    size_t start = word_start(text, size);
    return complete_word(line_editor, vocabulary, text + start, size - start);
}

/* What the ~ or ~USER of this length stands for, or NULL. */
static const char *home_folder(const char *path, size_t length) {
    if (length == 1 && getenv("HOME"))
        return getenv("HOME");
    char name[LOGIN_NAME_MAX];
    snprintf(name, sizeof name, "%.*s", (int)length - 1, path + 1);
    const struct passwd *user = length == 1 ? getpwuid(getuid()) : getpwnam(name);
    return user ? user->pw_dir : NULL;
}

char *completion_path(const char *text) {
    size_t size = strlen(text), length = 0;
    char *path = malloc(size + 1);
    if (!path)
        return NULL;
    if (size > 1 && *text == '\'' && text[size - 1] == '\'') {
        text++;
        size -= 2;
    }
    for (size_t at = 0; at < size; at++)
        if (text[at] == '\\' && at + 1 < size)
            path[length++] = text[++at];
        else if (text[at] != '"')
            path[length++] = text[at];
    path[length] = '\0';

    size_t first = strcspn(path, "/");
    const char *home = *path == '~' && access(path, F_OK) != 0 ? home_folder(path, first) : NULL;
    if (!home)
        return path;
    char *expanded = NULL;
    if (asprintf(&expanded, "%s%s", home, path + first) < 0)
        expanded = NULL;
    free(path);
    return expanded;
}

/* Completion. The line that libedit gives has no zero byte at its end. */
#include "cli/repl/completion.h"

#include "base/os/terminal.h"
#include "base/os/tool/filesystem.h"
#include "base/unicode.h"

#include <stdlib.h>
#include <string.h>

typedef ARRAY(const char *) Completions;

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
        bool in_word = class == CHARACTER_LETTER || class == CHARACTER_MARK;
        if (character == '-' || character == '?' || character == '!')
            in_word = before > start;
        if (!in_word && !(character == ':' && before == 0))
            start = at;
    }
    return start;
}

/* Returns a copy with a backslash before each special character and `end` appended, or NULL. */
static char *escaped(const char *text, size_t size, const char *special, const char *end) {
    char *copy = malloc(2 * size + strlen(end) + 1), *next = copy;
    if (!copy)
        return NULL;
    for (size_t i = 0; i < size; i++) {
        if (strchr(special, text[i]))
            *next++ = '\\';
        *next++ = text[i];
    }
    memcpy(next, end, strlen(end) + 1);
    return copy;
}

static void list_choices(const Completions *choices) {
    size_t width = terminal_width(STANDARD_OUTPUT);
    for (size_t i = 0, column = width; i < choices->count; i++) {
        size_t length = strlen(choices->items[i]);
        bool fits = column + 2 + length < width;
        fputs(fits ? "  " : "\n", stdout);
        column = fits ? column + 2 + length : length;
        for (const char *byte = choices->items[i]; *byte; byte++)
            putchar((unsigned char)*byte < ' ' ? '?' : *byte);
    }
    putchar('\n');
}

/* The first `length` bytes of every choice have been typed. This inserts what else the choices have
 * in common or, if that is nothing, lists them. */
static unsigned char choose(EditLine *line_editor, const Completions *choices, size_t length,
                            const char *special) {
    if (!choices->count)
        return CC_REFRESH_BEEP;
    const char *first = choices->items[0];
    size_t common = strlen(first);
    for (size_t i = 1; i < choices->count; i++)
        while (common &&
               (strncmp(choices->items[i], first, common) != 0 || inside_character(first[common])))
            common--;
    if (common > length) {
        char *addition = escaped(first + length, common - length, special, "");
        bool added = addition && el_insertstr(line_editor, addition) == 0;
        free(addition);
        return added ? CC_REFRESH : CC_ERROR;
    }
    list_choices(choices);
    return CC_REDISPLAY;
}

/* The commands if the word begins with a colon, and otherwise the names. NULL after the last. */
static const char *known_word(const Vocabulary *vocabulary, bool is_command, size_t index) {
    if (is_command)
        return vocabulary->commands[index];
    return index < session_name_count(vocabulary->session)
               ? session_name(vocabulary->session, index)
               : NULL;
}

static unsigned char complete_word(EditLine *line_editor, const Vocabulary *vocabulary,
                                   const char *word, size_t length) {
    Completions choices = {0};
    const char *name = NULL;
    for (size_t i = 0; (name = known_word(vocabulary, length && *word == ':', i)); i++)
        if (strncmp(name, word, length) == 0 && !ARRAY_PUSH(choices, name))
            break;
    /* With nothing typed the names are only listed, as the Tab may be meant as a space. */
    unsigned char action = choose(line_editor, &choices, length ? length : SIZE_MAX, "");
    ARRAY_FREE(choices);
    return action;
}

/* libedit's own completion would take ~ for another folder than $HOME. */
static unsigned char complete_path(EditLine *line_editor, const char *text, size_t size) {
    while (size && *text == ' ')
        text++, size--;
    char *path = completion_path(text, size);
    char *pattern = path ? escaped(path, strlen(path), "\\*?[", "*") : NULL;
    Arena *arena = pattern ? arena_open(NULL) : NULL;
    const char **found = arena ? filesystem_glob(pattern, arena) : NULL;
    Completions choices = {0};
    size_t length = found ? strlen(filesystem_last_name(path)) : 0;
    while (found && *found && ARRAY_PUSH(choices, *found + strlen(path) - length))
        found++;
    unsigned char action = choose(line_editor, &choices, length, "\\\"' ");
    ARRAY_FREE(choices);
    arena_close(arena);
    free(pattern);
    free(path);
    return action;
}

/* If the text begins with :load or an abbreviation and then a space, that word's length; else 0. */
static size_t length_of_load(const char *text, size_t size) {
    const char *space = memchr(text, ' ', size);
    size_t length = space ? (size_t)(space - text) : 0;
    return length > 1 && strncmp(text, ":load", length) == 0 ? length : 0;
}

unsigned char completion_offer(EditLine *line_editor, const Vocabulary *vocabulary) {
    const LineInfo *line = el_line(line_editor);
    const char *text = line->cursor;
    while (text > line->buffer && text[-1] != '\n')
        text--;
    while (text < line->cursor && (*text == ' ' || *text == '\t'))
        text++;
    size_t size = (size_t)(line->cursor - text);
    size_t command = length_of_load(text, size);
    if (command)
        return complete_path(line_editor, text + command, size - command);
    size_t start = word_start(text, size);
    return complete_word(line_editor, vocabulary, text + start, size - start);
}

char *completion_path(const char *text, size_t size) {
    size_t length = 0;
    char *path = calloc(size + 1, 1);
    if (!path)
        return NULL;
    for (size_t at = 0; at < size; at++)
        if (text[at] == '\\' && at + 1 < size)
            path[length++] = text[++at];
        else if (text[at] != '"')
            path[length++] = text[at];

    size_t first = strcspn(path, "/");
    if (*path != '~' || filesystem_exists(path))
        return path;
    char user[256];
    snprintf(user, sizeof user, "%.*s", (int)first - 1, path + 1);
    const char *home = filesystem_home(user);
    if (!home)
        return path;
    char *expanded = escaped(home, strlen(home), "", path + first);
    free(path);
    return expanded;
}

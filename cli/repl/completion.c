/* Completion. The line that libedit gives has no zero byte at its end. */
#include "cli/repl/completion.h"

#include "base/unicode.h"

#include <glob.h>
#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

typedef ARRAY(const char *) Choices;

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

/* A copy with a backslash before each of the special characters, or NULL. */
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

static void list_choices(const Choices *choices) {
    struct winsize window = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    size_t width = window.ws_col ? window.ws_col : 80;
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

/* The choices begin with the same length of text, which has been typed. This adds what else they
 * have in common or, if that is nothing, lists them. */
static unsigned char choose(EditLine *line_editor, const Choices *choices, size_t length,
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
    Choices choices = {0};
    const char *name = NULL;
    for (size_t i = 0; (name = known_word(vocabulary, length && *word == ':', i)); i++)
        if (strncmp(name, word, length) == 0 && !ARRAY_PUSH(choices, name))
            break;
    /* With nothing typed they are only listed, as the Tab may be meant as a space. */
    unsigned char action = choose(line_editor, &choices, length ? length : SIZE_MAX, "");
    ARRAY_FREE(choices);
    return action;
}

/* libedit's own completion would take ~ for another folder than $HOME. */
static unsigned char complete_path(EditLine *line_editor, const char *text, size_t size) {
    char *typed = strndup(text, size);
    char *path = typed ? completion_path(typed + strspn(typed, " ")) : NULL;
    char *pattern = path ? escaped(path, strlen(path), "\\*?[", "*") : NULL;
    glob_t found = {0};
    Choices choices = {0};
    size_t length = 0;
    if (pattern && glob(pattern, GLOB_MARK, NULL, &found) == 0) {
        length = strlen(basename(path));
        for (size_t i = 0; i < found.gl_pathc; i++)
            if (!ARRAY_PUSH(choices, found.gl_pathv[i] + strlen(path) - length))
                break;
    }
    unsigned char action = choose(line_editor, &choices, length, "\\\"' ");
    ARRAY_FREE(choices);
    globfree(&found);
    free(pattern);
    free(path);
    free(typed);
    return action;
}

/* The length of a :load, whole or cut short, that begins the text and has a space after it, or 0.
 */
static size_t length_of_load(const char *text, size_t size) {
    const char *space = memchr(text, ' ', size);
    size_t length = space ? (size_t)(space - text) : 0;
    return length > 1 && strncmp(text, ":load", length) == 0 ? length : 0;
}

unsigned char completion_offer(EditLine *line_editor, const Vocabulary *vocabulary) {
    const LineInfo *line = el_line(line_editor);
    const char *newline = memrchr(line->buffer, '\n', (size_t)(line->cursor - line->buffer));
    const char *text = newline ? newline + 1 : line->buffer;
    while (text < line->cursor && (*text == ' ' || *text == '\t'))
        text++;
    size_t size = (size_t)(line->cursor - text);
    size_t command = length_of_load(text, size);
    if (command)
        return complete_path(line_editor, text + command, size - command);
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
    char *path = calloc(size + 1, 1);
    if (!path)
        return NULL;
    for (size_t at = 0; at < size; at++)
        if (text[at] == '\\' && at + 1 < size)
            path[length++] = text[++at];
        else if (text[at] != '"')
            path[length++] = text[at];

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

/* Line editing through libedit. */
#include "cli/repl/editor.h"

#include "runtime/watch.h"

#include <ctype.h>
#include <histedit.h>
#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { HISTORY_LINES = 1000 };

struct Editor {
    const Session *session;
    const char *const *commands;
    const char *prompt;
    EditLine *line_editor; /* NULL unless on a terminal */
    History *history;
    char history_path[PATH_MAX];
    char *line; /* getline's */
    size_t line_capacity;
};

static Editor *editor_of(EditLine *line_editor) {
    void *editor = NULL;
    el_get(line_editor, EL_CLIENTDATA, &editor);
    return editor;
}

static const char *current_prompt(EditLine *line_editor) {
    return editor_of(line_editor)->prompt;
}

/* The commands if the word begins with a colon, and otherwise the names. NULL after the last. */
static const char *candidate(const Editor *editor, bool is_command, size_t index) {
    if (is_command)
        return editor->commands[index];
    return index < session_name_count(editor->session) ? session_name(editor->session, index)
                                                       : NULL;
}

static bool inside_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

static const char *word_start(const LineInfo *line) {
    static const char lambda[] = "\xce\xbb";
    const char *start = line->cursor;
    for (; start > line->buffer; start--) {
        unsigned char byte = (unsigned char)start[-1];
        if (byte < 0x80 && !isalnum(byte) && byte != '_' && byte != '\'')
            return start - (byte == ':' && start - 1 == line->buffer);
        if (start - line->buffer >= 2 && memcmp(start - 2, lambda, 2) == 0)
            break;
    }
    return start;
}

/* Adds what all the candidates have in common or, if that is nothing, lists them. */
static unsigned char complete_word(Editor *editor, const char *word, size_t length) {
    bool is_command = length && *word == ':';
    const char *first = NULL, *name = NULL;
    size_t common = 0;
    for (size_t i = 0; (name = candidate(editor, is_command, i)); i++)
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
    if (common > length) {
        char *addition = strndup(first + length, common - length);
        bool added = addition && el_insertstr(editor->line_editor, addition) == 0;
        free(addition);
        return added ? CC_REFRESH : CC_ERROR;
    }
    putchar('\n');
    for (size_t i = 0; (name = candidate(editor, is_command, i)); i++)
        if (strncmp(name, word, length) == 0)
            printf("%s  ", name);
    putchar('\n');
    return CC_REDISPLAY;
}

static unsigned char complete(EditLine *line_editor, int key) {
    static const char load[] = ":load ";
    const LineInfo *line = el_line(line_editor);
    if (strncmp(line->buffer, load, strlen(load)) == 0)
        return _el_fn_complete(line_editor, key);
    const char *word = word_start(line);
    return complete_word(editor_of(line_editor), word, (size_t)(line->cursor - word));
}

/* libedit drops what is not a character of the locale, and a lambda is none of the C locale. */
static void choose_locale(void) {
    setlocale(LC_CTYPE, "");
    if (strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        setlocale(LC_CTYPE, "C.UTF-8");
}

static bool start_editing(Editor *editor) {
    choose_locale();
    editor->line_editor = el_init("lamc", stdin, stdout, stderr);
    editor->history = history_init();
    if (!editor->line_editor || !editor->history)
        return false;
    HistEvent event;
    history(editor->history, &event, H_SETSIZE, HISTORY_LINES);
    history(editor->history, &event, H_SETUNIQUE, 1);
    const char *home = getenv("HOME");
    if (home && snprintf(editor->history_path, PATH_MAX, "%s/.lamc_history", home) < PATH_MAX)
        history(editor->history, &event, H_LOAD, editor->history_path);
    else
        editor->history_path[0] = '\0';

    EditLine *line_editor = editor->line_editor;
    el_set(line_editor, EL_CLIENTDATA, editor);
    el_set(line_editor, EL_PROMPT, current_prompt);
    el_set(line_editor, EL_EDITOR, "emacs");
    el_set(line_editor, EL_SIGNAL, 1);
    el_set(line_editor, EL_HIST, history, editor->history);
    /* The narrow call would leak its copies of these two texts. */
    el_wset(line_editor, EL_ADDFN, L"lamc-complete", L"Complete a name", complete);
    el_set(line_editor, EL_BIND, "^I", "lamc-complete", NULL);
    el_set(line_editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(line_editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(line_editor, EL_BIND, "\033[3~", "ed-delete-next-char", NULL);
    el_source(line_editor, NULL);
    return true;
}

Editor *editor_open(const Session *session, const char *const *commands) {
    Editor *editor = malloc(sizeof *editor);
    if (!editor)
        return NULL;
    *editor = (Editor){.session = session, .commands = commands, .prompt = ""};
    if (isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && !start_editing(editor)) {
        editor_close(editor);
        return NULL;
    }
    return editor;
}

void editor_close(Editor *editor) {
    if (editor->line_editor)
        el_end(editor->line_editor);
    if (editor->history)
        history_end(editor->history);
    free(editor->line);
    free(editor);
}

bool editor_on_terminal(const Editor *editor) {
    return editor->line_editor != NULL;
}

/* Saved line by line, so that it survives a closed terminal. */
static void remember(Editor *editor, const char *line) {
    char *entry = strndup(line, strcspn(line, "\n"));
    HistEvent event;
    if (entry && entry[strspn(entry, " \t")]) {
        history(editor->history, &event, H_ENTER, entry);
        if (*editor->history_path)
            history(editor->history, &event, H_SAVE, editor->history_path);
    }
    free(entry);
}

const char *editor_read(Editor *editor, const char *prompt, size_t *size) {
    if (!editor->line_editor) {
        ssize_t length = getline(&editor->line, &editor->line_capacity, stdin);
        *size = length > 0 ? (size_t)length : 0;
        return *size && watch_stop() == STOP_NONE ? editor->line : NULL;
    }
    editor->prompt = prompt;
    int count = 0;
    const char *line = el_gets(editor->line_editor, &count);
    if (!line || watch_stop() != STOP_NONE) {
        putchar('\n');
        return NULL;
    }
    remember(editor, line);
    *size = strlen(line);
    return line;
}

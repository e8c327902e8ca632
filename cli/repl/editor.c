/* The REPL's input: through libedit on a terminal, and otherwise line by line. */
#include "cli/repl/editor.h"

#include "base/array.h"
#include "base/os/channel.h"
#include "base/os/stop.h"
#include "base/os/tool/console.h"
#include "base/report.h"
#include "cli/repl/history_file.h"
#include "cli/repl/paste.h"

#include <string.h>

enum { READ_SIZE = 65536 };

struct Editor {
    Vocabulary vocabulary;
    const char *prompt;
    EditLine *line_editor; /* NULL unless both input and output are a terminal */
    History *history;
    ARRAY(uint8_t) input; /* what has been read when there is no line editor */
    size_t given;         /* how much of that has been handed out */
};

static Editor *editor_of(EditLine *line_editor) {
    void *editor = NULL;
    el_get(line_editor, EL_CLIENTDATA, &editor);
    return editor;
}

static const char *current_prompt(EditLine *line_editor) {
    return editor_of(line_editor)->prompt;
}

static unsigned char take_tab(EditLine *line_editor, wint_t key) {
    (void)key;
    if (paste_takes_tab(line_editor))
        return CC_REFRESH;
    return completion_offer(line_editor, &editor_of(line_editor)->vocabulary);
}

static bool start_editing(Editor *editor) {
    /* libedit drops what is not a character of the locale, and the C locale has no lambda. */
    console_use_utf8();
    editor->line_editor =
        el_init_fd("lamc", stdin, stdout, stderr, STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR);
    editor->history = history_file_load();
    if (!editor->line_editor || !editor->history)
        return false;
    EditLine *line_editor = editor->line_editor;
    el_set(line_editor, EL_CLIENTDATA, editor);
    el_set(line_editor, EL_PROMPT, current_prompt);
    el_set(line_editor, EL_EDITOR, "emacs");
    el_set(line_editor, EL_SIGNAL, 1);
    el_set(line_editor, EL_HIST, history, editor->history);
    /* The narrow call would leak its copies of these two texts. */
    el_wset(line_editor, EL_ADDFN, L"lamc-complete", L"Complete a name", take_tab);
    el_set(line_editor, EL_BIND, "^I", "lamc-complete", NULL);
    el_set(line_editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(line_editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(line_editor, EL_BIND, "\033[3~", "ed-delete-next-char", NULL);
    el_source(line_editor, NULL);
    paste_start(line_editor); /* last, as a choice of editor in ~/.editrc unbinds every key */
    puts("lamc " LAMC_VERSION "; :help lists the commands");
    return true;
}

Editor *editor_open(Vocabulary vocabulary) {
    Editor *editor = malloc(sizeof *editor);
    if (!editor)
        return NULL;
    *editor = (Editor){.vocabulary = vocabulary, .prompt = ""};
    if (terminal_attached(STANDARD_INPUT))
        console_survive_closed_pipe();
    return editor;
}

void editor_close(Editor *editor) {
    console_mark_pastes(false);
    if (editor->line_editor)
        el_end(editor->line_editor);
    if (editor->history)
        history_end(editor->history);
    ARRAY_FREE(editor->input);
    free(editor);
}

static Status read_plainly(Editor *editor, const char **text, size_t *size) {
    size_t end = editor->given;
    for (size_t more = 1; more; editor->input.count += more) {
        while (end < editor->input.count && editor->input.items[end] != '\n')
            end++;
        if (end < editor->input.count) {
            end++;
            break;
        }
        if (editor->given)
            memmove(editor->input.items, editor->input.items + editor->given, end - editor->given);
        editor->input.count = end -= editor->given;
        editor->given = 0;
        if (!ARRAY_RESERVE(editor->input, end + READ_SIZE))
            return report_no_memory();
        Status status = channel_read(editor->input.items + end, READ_SIZE, &more);
        if (status != STATUS_OK)
            return status;
    }
    *text = (const char *)editor->input.items + editor->given;
    /* Ctrl-C drops an unfinished line. A whole one has been typed after it, and stays. */
    if (!stop_requested())
        *size = end - editor->given;
    if (*size || !memchr(*text, '\n', end - editor->given))
        editor->given = end;
    return STATUS_OK;
}

static void remember(Editor *editor, const char *text, size_t size) {
    char *entry = calloc(size + 1, 1);
    if (entry && text[strspn(text, " \t\n")])
        history_file_add(editor->history, memcpy(entry, text, size - (text[size - 1] == '\n')));
    free(entry);
}

Status editor_read(Editor *editor, const char *prompt, const char **text, size_t *size) {
    *size = 0;
    if (!editor->line_editor) {
        if (editor->given < editor->input.count || !terminal_attached(STANDARD_INPUT) ||
            !terminal_attached(STANDARD_OUTPUT))
            return read_plainly(editor, text, size);
        if (!start_editing(editor))
            return report_no_memory();
    }
    console_make_blocking(); /* libedit cannot wait otherwise, and shells do the same */
    editor->prompt = prompt;
    int count = 0;
    *text = el_gets(editor->line_editor, &count);
    if (*text && !stop_requested())
        *size = strlen(*text);
    if (*size)
        remember(editor, *text, *size);
    else
        putchar('\n');
    return STATUS_OK;
}

/* The REPL's input: through libedit on a terminal, and otherwise line by line. */
#include "cli/repl/editor.h"

#include "base/array.h"
#include "base/os/channel.h"
#include "base/os/watch.h"
#include "base/report.h"
#include "cli/repl/history_file.h"
#include "cli/repl/paste.h"

#include <fcntl.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { READ_SIZE = 65536 };

struct Editor {
    Vocabulary vocabulary;
    const char *prompt;
    EditLine *line_editor; /* NULL unless both input and output are a terminal */
    History *history;
    ARRAY(uint8_t) input; /* what has been read without it */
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

/* libedit drops what is not a character of the locale, and a lambda is none of the C locale. */
static void choose_locale(void) {
    setlocale(LC_CTYPE, "");
    if (strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        setlocale(LC_CTYPE, "C.UTF-8");
}

static bool start_editing(Editor *editor) {
    choose_locale();
    editor->line_editor =
        el_init_fd("lamc", stdin, stdout, stderr, STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO);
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

static bool has_been_interrupted;

/* In `lamc repl | tee log`, Ctrl-C ends tee. The session is then moved to the terminal. */
static bool move_to_terminal(int descriptor) {
    bool by_interrupt = has_been_interrupted || watch_stop() == STOP_INTERRUPT;
    int terminal = by_interrupt ? open("/dev/tty", O_WRONLY | O_CLOEXEC) : -1;
    if (terminal < 0) {
        watch_pass_on(SIGPIPE);
        return false;
    }
    if (descriptor == STDOUT_FILENO)
        dprintf(terminal, "\nCtrl-C has ended the reader of the output, which now comes here.\n");
    bool moved = dup2(terminal, descriptor) >= 0;
    close(terminal);
    return moved;
}

Editor *editor_open(Vocabulary vocabulary) {
    Editor *editor = malloc(sizeof *editor);
    if (!editor)
        return NULL;
    *editor = (Editor){.vocabulary = vocabulary, .prompt = ""};
    if (isatty(STDIN_FILENO)) {
        signal(SIGPIPE, SIG_IGN);
        channel_on_closed_pipe(move_to_terminal);
    }
    return editor;
}

void editor_close(Editor *editor) {
    paste_stop();
    if (editor->line_editor)
        el_end(editor->line_editor);
    if (editor->history)
        history_end(editor->history);
    ARRAY_FREE(editor->input);
    free(editor);
}

void editor_note_interrupt(void) {
    has_been_interrupted = true;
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
    if (watch_stop() == STOP_NONE)
        *size = end - editor->given;
    if (*size || !memchr(*text, '\n', end - editor->given))
        editor->given = end;
    return STATUS_OK;
}

static void remember(Editor *editor, const char *text, size_t size) {
    char *entry = strndup(text, size - (text[size - 1] == '\n'));
    if (entry && entry[strspn(entry, " \t\n")])
        history_file_add(editor->history, entry);
    free(entry);
}

Status editor_read(Editor *editor, const char *prompt, const char **text, size_t *size) {
    *size = 0;
    if (!editor->line_editor) {
        if (editor->given < editor->input.count || !isatty(STDIN_FILENO) || !isatty(STDOUT_FILENO))
            return read_plainly(editor, text, size);
        if (!start_editing(editor))
            return report_no_memory();
    }
    /* libedit cannot wait for a terminal that was left non-blocking. Shells mend it too. */
    fcntl(STDIN_FILENO, F_SETFL, fcntl(STDIN_FILENO, F_GETFL) & ~O_NONBLOCK);
    editor->prompt = prompt;
    int count = 0;
    *text = el_gets(editor->line_editor, &count);
    if (*text && watch_stop() == STOP_NONE)
        *size = strlen(*text);
    if (*size)
        remember(editor, *text, *size);
    else
        putchar('\n');
    return STATUS_OK;
}

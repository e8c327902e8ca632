/* The locale, the modes and the signals of an interactive session. */
#include "base/os/tool/console.h"

#include "base/os/channel.h"
#include "base/os/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static volatile sig_atomic_t marking_pastes;
static bool has_been_interrupted;

void console_use_utf8(void) {
    setlocale(LC_CTYPE, "");
    if (strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        setlocale(LC_CTYPE, "C.UTF-8");
}

void console_make_blocking(void) {
    fcntl(STDIN_FILENO, F_SETFL, fcntl(STDIN_FILENO, F_GETFL) & ~O_NONBLOCK);
}

static void ask_for_marks(bool wanted) {
    const char *request = wanted ? "\033[?2004h" : "\033[?2004l";
    ssize_t written = write(STDOUT_FILENO, request, strlen(request));
    (void)written;
}

static void on_leaving_signal(int number) {
    int error = errno;
    if (marking_pastes)
        ask_for_marks(false);
    stop_raise_default(number);
    if (marking_pastes && tcgetpgrp(STDOUT_FILENO) == getpgrp())
        ask_for_marks(true);
    errno = error;
}

void console_mark_pastes(bool wanted) {
    static const int leaving[] = {SIGTSTP, SIGHUP, SIGQUIT, SIGTERM};
    struct sigaction action = {.sa_handler = on_leaving_signal, .sa_flags = SA_RESTART}, earlier;
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; wanted && i < sizeof leaving / sizeof *leaving; i++)
        if (sigaction(leaving[i], NULL, &earlier) == 0 && earlier.sa_handler != SIG_IGN)
            sigaction(leaving[i], &action, NULL);
    marking_pastes |= wanted; /* set for as long as the terminal may be marking */
    if (marking_pastes)
        ask_for_marks(wanted);
    marking_pastes = wanted;
}

static bool move_to_terminal(int descriptor) {
    bool by_interrupt = has_been_interrupted || stop_reason() == STOP_INTERRUPT;
    int terminal = by_interrupt ? open("/dev/tty", O_WRONLY | O_CLOEXEC) : -1;
    if (terminal < 0) {
        stop_raise_default(SIGPIPE);
        return false;
    }
    if (descriptor == STDOUT_FILENO)
        dprintf(terminal, "\nCtrl-C has ended the reader of the output, which now comes here.\n");
    bool moved = dup2(terminal, descriptor) >= 0;
    close(terminal);
    return moved;
}

void console_survive_closed_pipe(void) {
    signal(SIGPIPE, SIG_IGN);
    channel_on_closed_pipe(move_to_terminal);
}

void console_note_interrupt(void) {
    has_been_interrupted = true;
}

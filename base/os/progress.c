/* The progress line. Standard error is line-buffered, and the code that erases the line waits in
 * its buffer: so it goes out just before the next message, whoever writes that. */
#include "base/os/progress.h"

#include "base/os/watch.h"
#include "base/report.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char progress_eraser[] = "\r\033[K";
static double progress_began, progress_next;
static bool progress_held;
static volatile sig_atomic_t progress_shown;

void progress_restart(void) {
    progress_hide();
    progress_began = watch_clock();
    progress_next = progress_began + 1;
}

static bool in_foreground_of_terminal(void) {
    if (!report_on_terminal())
        return false;
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground < 0 || foreground == getpgrp();
}

bool progress_due(void) {
    double now = watch_clock();
    if (progress_held || now < progress_next)
        return false;
    progress_next = now + 0.25;
    return in_foreground_of_terminal();
}

void progress_show(const char *format, ...) {
    char text[160];
    int used = snprintf(text, sizeof text, "[%.0f s] ", watch_clock() - progress_began);
    va_list values;
    va_start(values, format);
    vsnprintf(text + used, sizeof text - (size_t)used, format, values);
    va_end(values);

    /* A line that wrapped could not be erased. */
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    progress_shown = 1;
    fprintf(stderr, "%.*s", window.ws_col ? window.ws_col - 1 : 79, text);
    fflush(stderr);
    fputs(progress_eraser, stderr);
}

void progress_hide(void) {
    if (progress_shown)
        fflush(stderr);
    progress_shown = 0;
}

void progress_hold(bool held) {
    progress_held = held;
}

void progress_abandon(void) {
    if (progress_shown && write(STDERR_FILENO, progress_eraser, sizeof progress_eraser - 1) > 0)
        progress_shown = 0;
}

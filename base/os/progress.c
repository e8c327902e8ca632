/* The progress line erases itself. Standard error is line-buffered, so after the line has been
 * written, the escape sequence that erases it can be left waiting in the buffer. That sequence then
 * goes out just before the next message, and no writer of messages need know of the line. */
#include "base/os/progress.h"

#include "base/os/clock.h"
#include "base/os/terminal.h"
#include "base/report.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

static const char progress_eraser[] = "\r\033[K";
static double progress_began, progress_next;
static bool progress_held;
static volatile sig_atomic_t progress_shown;

void progress_restart(void) {
    progress_hide();
    progress_began = clock_seconds();
    progress_next = progress_began + 1;
}

static bool in_foreground_of_terminal(void) {
    if (!report_on_terminal())
        return false;
    pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground < 0 || foreground == getpgrp();
}

bool progress_due(void) {
    double now = clock_seconds();
    if (progress_held || now < progress_next)
        return false;
    progress_next = now + 0.25;
    return in_foreground_of_terminal();
}

void progress_show(const char *format, ...) {
    char text[160];
    int used = snprintf(text, sizeof text, "[%.0f s] ", clock_seconds() - progress_began);
    va_list values;
    va_start(values, format);
    vsnprintf(text + used, sizeof text - (size_t)used, format, values);
    va_end(values);

    progress_shown = 1;
    /* A line that wrapped could not be erased. */
    fprintf(stderr, "%.*s", (int)terminal_width(STDERR_FILENO) - 1, text);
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

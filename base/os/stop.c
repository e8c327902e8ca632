/* Signals belong to the whole process, so this state is global. */
#include "base/os/stop.h"

#include "base/os/files.h"
#include "base/os/progress.h"

#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

static volatile sig_atomic_t noted_stop, stops_deferred;
static struct sigaction interrupt_before_deferring;
static char deadline_message[400]; /* formatted in advance, which a handler may not do */

static void set_signal_action(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

void stop_raise_default(int number) {
    struct sigaction handling;
    sigaction(number, NULL, &handling);
    set_signal_action(number, SIG_DFL);
    sigset_t only, mask;
    sigemptyset(&only);
    sigaddset(&only, number);
    raise(number);
    sigprocmask(SIG_UNBLOCK, &only, &mask);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    sigaction(number, &handling, NULL);
}

static void on_stop_signal(int number) {
    if (number == SIGALRM && !*deadline_message && noted_stop == STOP_NONE) {
        progress_abandon();
        stop_raise_default(number); /* no deadline was set, so the signal comes from outside */
    }
    if (!stops_deferred) {
        progress_abandon();
        ssize_t written = write(STDERR_FILENO, deadline_message, strlen(deadline_message));
        (void)written;
        _exit(STATUS_LIMIT);
    }
    if (noted_stop == STOP_NONE || number == SIGINT)
        noted_stop = number == SIGINT ? STOP_INTERRUPT : STOP_DEADLINE;
    /* A call that begins to block after this signal needs another to interrupt it. */
    alarm(1);
}

void stop_install(void) {
    set_signal_action(SIGALRM, on_stop_signal);
}

void stop_set_deadline(double seconds) {
    static const double longest = 1e9;
    struct itimerval timer = {{0, 0}, {0, 0}};
    if (seconds > 0) {
        snprintf(deadline_message, sizeof deadline_message,
                 "%.255s: error: out of time: the limit is %g s (--timeout)\n",
                 files_program_name(), seconds);
        uint64_t microseconds = (uint64_t)((seconds < longest ? seconds : longest) * 1e6) + 1;
        timer.it_value.tv_sec = (time_t)(microseconds / 1000000);
        timer.it_value.tv_usec = (suseconds_t)(microseconds % 1000000);
    }
    setitimer(ITIMER_REAL, &timer, NULL);
}

void stop_defer(void) {
    stops_deferred = 1;
    sigaction(SIGINT, NULL, &interrupt_before_deferring);
    if (interrupt_before_deferring.sa_handler != SIG_IGN) /* as it is in a background job */
        set_signal_action(SIGINT, on_stop_signal);
}

void stop_resume(void) {
    sigaction(SIGINT, &interrupt_before_deferring, NULL);
    stop_set_deadline(0);
    stops_deferred = 0;
}

StopReason stop_reason(void) {
    return (StopReason)noted_stop;
}

bool stop_requested(void) {
    return noted_stop != STOP_NONE;
}

void stop_clear(void) {
    stop_set_deadline(0);
    noted_stop = STOP_NONE;
    deadline_message[0] = '\0';
}

void stop_clear_deadline(void) {
    /* A Ctrl-C between the test and the clearing would be lost, so the signal is blocked. */
    sigset_t interrupt, before;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    sigprocmask(SIG_BLOCK, &interrupt, &before);
    if (noted_stop != STOP_INTERRUPT)
        stop_clear();
    sigprocmask(SIG_SETMASK, &before, NULL);
}

Status stop_report(void) {
    if (noted_stop == STOP_DEADLINE)
        fputs(deadline_message, stderr);
    return STATUS_LIMIT;
}

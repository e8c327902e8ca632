/* Ctrl-C and the deadline. Signals are the process's, so this state is global. */
#include "base/os/watch.h"

#include "base/os/channel.h"
#include "base/os/progress.h"
#include "base/report.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static volatile sig_atomic_t noted_stop, stops_deferred;
static struct sigaction interrupt_before_deferring;
static char deadline_message[400]; /* made ahead, as a handler cannot format */

static void set_signal_action(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler};
    sigemptyset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

void watch_pass_on(int number) {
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
        watch_pass_on(number); /* the alarm is someone else's */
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

/* Otherwise the next file to be opened would take the number. Reading and writing still fail. */
static void reserve_standard_descriptors(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && open("/", O_PATH) < 0)
            _exit(STATUS_TROUBLE);
}

void watch_start(void) {
    reserve_standard_descriptors();
    channel_adopt_standard_streams();
    set_signal_action(SIGCHLD, SIG_DFL); /* if it came ignored, no child could be waited for */
    set_signal_action(SIGPIPE, SIG_DFL); /* a closed pipe is quiet, whatever the parent chose */
    set_signal_action(SIGXFSZ, SIG_IGN); /* a file at its size limit is a failed write */
    set_signal_action(SIGALRM, on_stop_signal);

    sigset_t needed;
    sigemptyset(&needed);
    sigaddset(&needed, SIGPIPE);
    sigaddset(&needed, SIGALRM);
    sigprocmask(SIG_UNBLOCK, &needed, NULL);
    progress_restart();
}

int watch_finish(Status status) {
    bool written = fflush(stdout) == 0 && !ferror(stdout);
    if (!written && status != STATUS_TROUBLE)
        status = report_failed_write();
    if ((fflush(stderr) != 0 || ferror(stderr)) && status == STATUS_OK)
        status = STATUS_TROUBLE;
    if (noted_stop == STOP_INTERRUPT) {
        set_signal_action(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
    return (int)status;
}

void watch_deadline(double seconds) {
    static const double longest = 1e9;
    struct itimerval timer = {{0, 0}, {0, 0}};
    if (seconds > 0) {
        snprintf(deadline_message, sizeof deadline_message,
                 "%.255s: error: out of time: the limit is %g s (--timeout)\n",
                 program_invocation_short_name, seconds);
        uint64_t microseconds = (uint64_t)((seconds < longest ? seconds : longest) * 1e6) + 1;
        timer.it_value.tv_sec = (time_t)(microseconds / 1000000);
        timer.it_value.tv_usec = (suseconds_t)(microseconds % 1000000);
    }
    setitimer(ITIMER_REAL, &timer, NULL);
}

void watch_defer(void) {
    stops_deferred = 1;
    sigaction(SIGINT, NULL, &interrupt_before_deferring);
    if (interrupt_before_deferring.sa_handler != SIG_IGN) /* as it is in a background job */
        set_signal_action(SIGINT, on_stop_signal);
}

void watch_resume(void) {
    sigaction(SIGINT, &interrupt_before_deferring, NULL);
    watch_deadline(0);
    stops_deferred = 0;
}

Stop watch_stop(void) {
    return (Stop)noted_stop;
}

void watch_forget(void) {
    watch_deadline(0);
    noted_stop = STOP_NONE;
    deadline_message[0] = '\0';
}

Status watch_report(void) {
    if (noted_stop == STOP_DEADLINE)
        fputs(deadline_message, stderr);
    return STATUS_LIMIT;
}

double watch_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

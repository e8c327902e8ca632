/* Puts the process in a known state, and ends it as a shell expects. */
#include "base/os/process.h"

#include "base/os/channel.h"
#include "base/os/files.h"
#include "base/os/platform.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/report.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

/* The next file to be opened would take the number of a closed standard descriptor. So that number
 * is given to a file on which the usual access fails, as it would have. */
static bool occupy_descriptor(int descriptor) {
#if USES_LINUX
    return open("/", O_PATH) == descriptor;
#else
    return open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY) == descriptor;
#endif
}

void process_start(const char *command) {
    files_set_program_command(command);
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 && !occupy_descriptor(descriptor))
            _exit(STATUS_TROUBLE);
    channel_adopt_standard_streams();
    signal(SIGCHLD, SIG_DFL); /* while this is ignored, no child can be waited for */
    signal(SIGPIPE, SIG_DFL); /* a closed pipe ends the process quietly */
    signal(SIGXFSZ, SIG_IGN); /* a file at its size limit is a failed write */
    stop_install();

    sigset_t needed;
    sigemptyset(&needed);
    sigaddset(&needed, SIGPIPE);
    sigaddset(&needed, SIGALRM);
    sigprocmask(SIG_UNBLOCK, &needed, NULL);
    progress_restart();
}

int process_finish(Status status) {
    bool written = fflush(stdout) == 0 && !ferror(stdout);
    if (!written && !(errno == EINTR && stop_requested()) && status != STATUS_TROUBLE)
        status = report_failed_write();
    if ((fflush(stderr) != 0 || ferror(stderr)) && status == STATUS_OK)
        status = STATUS_TROUBLE;
    if (stop_reason() == STOP_INTERRUPT) {
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
    return (int)status;
}

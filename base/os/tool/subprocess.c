/* Each child leads a process group, so that a compiler that is a script can be ended together with
 * whatever it has started. */
#include "base/os/tool/subprocess.h"

#include "base/os/channel.h"
#include "base/os/pages.h"
#include "base/os/process.h"
#include "base/os/progress.h"
#include "base/os/tool/filesystem.h"
#include "base/os/tool/processors.h"
#include "base/os/tool/scratch.h"
#include "base/report.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration): POSIX has it in no header */

enum { POLL_MILLISECONDS = 100 };

static void close_pipe(int *end) {
    if (*end >= 0)
        close(*end);
    *end = -1;
}

/* Makes the pipes, and takes the scratch lock, which finish_start releases. */
static int begin_start(Subprocess *process, int child_ends[SUBPROCESS_STREAMS]) {
    progress_hide();
    fflush(NULL);
    scratch_lock();
    int error = 0;
    for (size_t stream = 0; stream < SUBPROCESS_STREAMS; stream++) {
        int ends[2] = {-1, -1};
        if (!filesystem_pipe(ends))
            error = errno;
        process->pipes[stream] = ends[0];
        child_ends[stream] = ends[1];
    }
    return error;
}

static int finish_start(Subprocess *process, int child_ends[SUBPROCESS_STREAMS], int error) {
    for (size_t stream = 0; stream < SUBPROCESS_STREAMS; stream++) {
        close_pipe(&child_ends[stream]);
        if (error)
            close_pipe(&process->pipes[stream]);
    }
    if (error)
        process->pid = 0;
    else
        scratch_replace_child(0, process->pid);
    scratch_unlock();
    return error;
}

static int spawn_in_own_group(pid_t *pid, const char *const *argv,
                              const posix_spawn_file_actions_t *actions) {
    posix_spawnattr_t attributes;
    int error = posix_spawnattr_init(&attributes);
    if (error)
        return error;
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    error = posix_spawnp(pid, argv[0], actions, &attributes, (char *const *)argv, environ);
    posix_spawnattr_destroy(&attributes);
    return error;
}

int subprocess_spawn(Subprocess *process, const char *const *argv) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    int ends[SUBPROCESS_STREAMS];
    error = begin_start(process, ends);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, ends[SUBPROCESS_OUT], STDOUT_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, ends[SUBPROCESS_ERROR], STDERR_FILENO);
    if (!error)
        error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!error)
        error = spawn_in_own_group(&process->pid, argv, &actions);
    posix_spawn_file_actions_destroy(&actions);
    return finish_start(process, ends, error);
}

int subprocess_fork(Subprocess *process, Status (*job)(const void *context), const void *context) {
    int ends[SUBPROCESS_STREAMS];
    int error = begin_start(process, ends);
    if (error)
        return finish_start(process, ends, error);
    process->pid = fork();
    if (process->pid < 0)
        return finish_start(process, ends, errno);
    setpgid(process->pid, process->pid); /* on both sides, as either may run first */
    if (process->pid > 0)
        return finish_start(process, ends, 0);

    pages_drop_inherited();
    scratch_disown();
    close_pipe(&process->pipes[SUBPROCESS_OUT]);
    close_pipe(&process->pipes[SUBPROCESS_ERROR]);
    dup2(ends[SUBPROCESS_OUT], STDOUT_FILENO);
    dup2(ends[SUBPROCESS_ERROR], STDERR_FILENO);
    _exit(process_finish(job(context)));
}

static void reap(Subprocess *process) {
    int status = 0;
    close_pipe(&process->pipes[SUBPROCESS_OUT]);
    close_pipe(&process->pipes[SUBPROCESS_ERROR]);
    scratch_lock();
    waitpid(process->pid, &status, 0);
    scratch_replace_child(process->pid, 0);
    scratch_unlock();
    process->pid = 0;
    process->exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    process->signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

static void read_output(Subprocess *process, SubprocessStream stream) {
    char bytes[65536];
    ssize_t size = read(process->pipes[stream], bytes, sizeof bytes);
    if (size <= 0)
        close_pipe(&process->pipes[stream]);
    else if (process->on_output)
        process->on_output(process->context, stream, bytes, (size_t)size);
    else
        fwrite(bytes, 1, (size_t)size, stderr);
}

/* The pipes usually close as the child exits, but a server that it started may hold them open. */
static bool has_exited(const Subprocess *process) {
    bool closed = process->pipes[SUBPROCESS_OUT] < 0 && process->pipes[SUBPROCESS_ERROR] < 0;
    siginfo_t info = {0};
    waitid(P_PID, (id_t)process->pid, &info, WEXITED | WNOWAIT | (closed ? 0 : WNOHANG));
    return info.si_pid != 0;
}

Subprocess *subprocess_poll(Subprocess *processes, size_t count) {
    int pipes[SCRATCH_MAX_CHILDREN * SUBPROCESS_STREAMS];
    Subprocess *exited = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!exited && processes[i].pid && has_exited(&processes[i]))
            exited = &processes[i];
        for (size_t stream = 0; stream < SUBPROCESS_STREAMS; stream++)
            pipes[i * SUBPROCESS_STREAMS + stream] =
                processes[i].pid ? processes[i].pipes[stream] : -1;
    }
    channel_await_input(pipes, count * SUBPROCESS_STREAMS, exited ? 0 : POLL_MILLISECONDS);
    for (size_t i = 0; i < count * SUBPROCESS_STREAMS; i++)
        if (pipes[i] >= 0) {
            Subprocess *writer = &processes[i / SUBPROCESS_STREAMS];
            read_output(writer, (SubprocessStream)(i % SUBPROCESS_STREAMS));
            if (writer == exited)
                exited = NULL; /* it may have left more to read */
        }
    if (exited)
        reap(exited);
    return exited;
}

void subprocess_kill(Subprocess *process) {
    if (process->pid) {
        kill(-process->pid, SIGKILL);
        reap(process);
    }
}

Status subprocess_report(const Subprocess *process, const char *name) {
    if (process->signal)
        return report_failure(STATUS_TROUBLE, "%s was ended by signal %d (%s)", name,
                              process->signal, strsignal(process->signal));
    return report_failure(STATUS_TROUBLE, "%s failed with exit code %d", name, process->exit_code);
}

size_t subprocess_cores(void) {
    size_t count = processors_count();
    return count < SCRATCH_MAX_CHILDREN ? count : SCRATCH_MAX_CHILDREN;
}

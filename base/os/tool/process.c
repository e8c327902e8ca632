/* Starts child processes and listens to them. Each leads a process group, so that a compiler that
 * is a script can be ended together with what it started. */
#include "base/os/tool/process.h"

#include "base/os/progress.h"
#include "base/os/tool/scratch.h"
#include "base/os/watch.h"
#include "base/report.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 100 };

static void close_pipe(int *end) {
    if (*end >= 0)
        close(*end);
    *end = -1;
}

/* Takes the scratch lock, which finish_start gives back. */
static int begin_start(Process *process, int child_ends[PROCESS_STREAMS]) {
    progress_hide();
    fflush(NULL);
    scratch_lock();
    int error = 0;
    for (size_t stream = 0; stream < PROCESS_STREAMS; stream++) {
        int ends[2] = {-1, -1};
        if (pipe2(ends, O_CLOEXEC) != 0)
            error = errno;
        process->pipes[stream] = ends[0];
        child_ends[stream] = ends[1];
    }
    return error;
}

static int finish_start(Process *process, int child_ends[PROCESS_STREAMS], int error) {
    for (size_t stream = 0; stream < PROCESS_STREAMS; stream++) {
        close_pipe(&child_ends[stream]);
        if (error)
            close_pipe(&process->pipes[stream]);
    }
    if (error)
        process->pid = 0;
    else
        scratch_record_child(process->pid);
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

int process_spawn(Process *process, const char *const *argv) {
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    int ends[PROCESS_STREAMS];
    error = begin_start(process, ends);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, ends[PROCESS_OUT], STDOUT_FILENO);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, ends[PROCESS_ERROR], STDERR_FILENO);
    if (!error)
        error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!error)
        error = spawn_in_own_group(&process->pid, argv, &actions);
    posix_spawn_file_actions_destroy(&actions);
    return finish_start(process, ends, error);
}

int process_fork(Process *process, Status (*job)(const void *context), const void *context) {
    int ends[PROCESS_STREAMS];
    int error = begin_start(process, ends);
    if (error)
        return finish_start(process, ends, error);
    process->pid = fork();
    if (process->pid < 0)
        return finish_start(process, ends, errno);
    setpgid(process->pid, process->pid); /* on both sides, as either may run first */
    if (process->pid > 0)
        return finish_start(process, ends, 0);

    scratch_disown();
    close_pipe(&process->pipes[PROCESS_OUT]);
    close_pipe(&process->pipes[PROCESS_ERROR]);
    dup2(ends[PROCESS_OUT], STDOUT_FILENO);
    dup2(ends[PROCESS_ERROR], STDERR_FILENO);
    _exit(watch_finish(job(context)));
}

static void reap(Process *process) {
    int ending = 0;
    close_pipe(&process->pipes[PROCESS_OUT]);
    close_pipe(&process->pipes[PROCESS_ERROR]);
    scratch_lock();
    waitpid(process->pid, &ending, 0);
    scratch_forget_child(process->pid);
    scratch_unlock();
    process->pid = 0;
    process->exit_code = WIFEXITED(ending) ? WEXITSTATUS(ending) : -1;
    process->signal = WIFSIGNALED(ending) ? WTERMSIG(ending) : 0;
}

static void listen_to(Process *process, ProcessStream stream) {
    char bytes[65536];
    ssize_t size = read(process->pipes[stream], bytes, sizeof bytes);
    if (size <= 0)
        close_pipe(&process->pipes[stream]);
    else if (process->hear)
        process->hear(process->listener, stream, bytes, (size_t)size);
    else
        fwrite(bytes, 1, (size_t)size, stderr);
}

/* The pipes usually close as it exits, but a server that it has started may hold them open. */
static bool has_exited(const Process *process) {
    bool closed = process->pipes[PROCESS_OUT] < 0 && process->pipes[PROCESS_ERROR] < 0;
    siginfo_t info = {0};
    waitid(P_PID, (id_t)process->pid, &info, WEXITED | WNOWAIT | (closed ? 0 : WNOHANG));
    return info.si_pid != 0;
}

Process *process_poll(Process *processes, size_t count) {
    struct pollfd pipes[SCRATCH_MAX_CHILDREN * PROCESS_STREAMS];
    Process *exited = NULL;
    for (size_t i = 0; i < count; i++) {
        if (!exited && processes[i].pid && has_exited(&processes[i]))
            exited = &processes[i];
        for (size_t stream = 0; stream < PROCESS_STREAMS; stream++)
            pipes[i * PROCESS_STREAMS + stream] = (struct pollfd){
                .fd = processes[i].pid ? processes[i].pipes[stream] : -1, .events = POLLIN};
    }
    poll(pipes, count * PROCESS_STREAMS, exited ? 0 : POLL_MILLISECONDS);
    for (size_t i = 0; i < count * PROCESS_STREAMS; i++)
        if (pipes[i].revents) {
            Process *speaker = &processes[i / PROCESS_STREAMS];
            listen_to(speaker, (ProcessStream)(i % PROCESS_STREAMS));
            if (speaker == exited)
                exited = NULL; /* it may have left more to read */
        }
    if (exited)
        reap(exited);
    return exited;
}

void process_kill(Process *process) {
    if (process->pid) {
        kill(-process->pid, SIGKILL);
        reap(process);
    }
}

Status process_report(const Process *process, const char *name) {
    if (process->signal)
        return report_failure(STATUS_TROUBLE, "%s was ended by signal %d (%s)", name,
                              process->signal, strsignal(process->signal));
    return report_failure(STATUS_TROUBLE, "%s failed with exit code %d", name, process->exit_code);
}

size_t process_cores(void) {
    cpu_set_t cores;
    int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return count < SCRATCH_MAX_CHILDREN ? (size_t)count : SCRATCH_MAX_CHILDREN;
}

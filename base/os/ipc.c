/* The child, the socket and the shared memory of a link. */
#include "base/os/ipc.h"

#include "base/os/pages.h"
#include "base/os/platform.h"
#include "base/os/progress.h"
#include "base/os/stop.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#if USES_LINUX
#include <malloc.h>
#include <sys/prctl.h>
#endif

enum { IPC_SHARED_SIZE = IPC_BUFFERS * IPC_BUFFER_SIZE };

static void ipc_close(IpcLink *link) {
    close(link->socket);
    if (link->buffers)
        munmap(link->buffers, link->buffers_size);
    *link = (IpcLink){.socket = -1};
}

static char *ipc_map(size_t size) {
    char *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

static void ipc_fall_silent(void) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        close(descriptor);
}

#if USES_LINUX
static void ipc_die_with(pid_t parent) {
    (void)parent;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}
#else
static pid_t ipc_parent;

static void ipc_check_parent(int number) {
    (void)number;
    if (getppid() != ipc_parent)
        _exit(STATUS_TROUBLE);
}

/* A child that waits for its parent finds the socket closed. One that computes looks for its parent
 * whenever it has used a little more processor time. */
static void ipc_die_with(pid_t parent) {
    static const struct timeval period = {.tv_usec = 50000};
    ipc_parent = parent;
    struct sigaction action = {.sa_handler = ipc_check_parent, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaddset(&action.sa_mask, SIGVTALRM);
    sigaction(SIGVTALRM, &action, NULL);
    sigprocmask(SIG_UNBLOCK, &action.sa_mask, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){period, period}, NULL);
}
#endif

static bool ipc_pair(int sockets[2]) {
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, sockets) != 0)
        return false;
    fcntl(sockets[0], F_SETFD, FD_CLOEXEC);
    fcntl(sockets[1], F_SETFD, FD_CLOEXEC);
    return true;
}

/* The link has its buffers already. */
static bool ipc_fork(IpcLink *link, bool silent, void (*serve)(const IpcLink *link, void *context),
                     void *context) {
    progress_hide();
    int sockets[2] = {-1, -1}, parent = getpid();
    int child = ipc_pair(sockets) ? fork() : -1, cause = errno;
    link->child = child;
    link->socket = sockets[child == 0];
    close(sockets[child != 0]);
    if (child == 0) {
        pages_drop_inherited();
        signal(SIGINT, SIG_IGN);
        if (silent)
            ipc_fall_silent();
        ipc_die_with(parent);
        if (getppid() == parent && !stop_requested())
            serve(link, context);
        _exit(STATUS_TROUBLE);
    }
    if (child < 0)
        ipc_close(link);
#if USES_LINUX
    if (link->buffers) /* later children have no use for them */
        madvise(link->buffers, link->buffers_size, MADV_DONTFORK);
#endif
    errno = cause;
    return child > 0;
}

bool ipc_start(IpcLink *link, void (*serve)(const IpcLink *link, void *context), void *context) {
#ifdef M_TRIM_THRESHOLD /* or glibc maps fresh pages for the arrays of every message */
    mallopt(M_MMAP_THRESHOLD, 4 * IPC_BUFFER_SIZE);
    mallopt(M_TRIM_THRESHOLD, 32 * IPC_BUFFER_SIZE);
#endif
    *link = (IpcLink){.buffers = ipc_map(IPC_SHARED_SIZE), .buffers_size = IPC_SHARED_SIZE};
    return ipc_fork(link, false, serve, context);
}

bool ipc_start_silent(IpcLink *link, const void *shared, size_t size,
                      void (*serve)(const IpcLink *link, void *context), void *context) {
    *link = (IpcLink){.socket = -1, .buffers = ipc_map(size), .buffers_size = size};
    if (!link->buffers)
        return false;
    memcpy(link->buffers, shared, size);
    return ipc_fork(link, true, serve, context);
}

const char *ipc_end(IpcLink *link) {
    int child = link->child, status = 0;
    kill(child, SIGKILL);
    ipc_close(link);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : NULL;
}

bool ipc_send_bytes(const IpcLink *link, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(link->socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (sent >= 0)
            done += (size_t)sent;
        else if (errno != EINTR || stop_reason() == STOP_INTERRUPT)
            return false;
    }
    return true;
}

bool ipc_receive(const IpcLink *link, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t got = recv(link->socket, (char *)bytes + done, size - done, MSG_WAITALL);
        if (got > 0)
            done += (size_t)got;
        else if (got == 0 || errno != EINTR || stop_reason() == STOP_INTERRUPT)
            return false;
    }
    return true;
}

/* The shared memory that the payload goes through, or NULL for the socket. */
static char *ipc_place(const IpcLink *link, size_t buffer, const IpcPayload *payload) {
    size_t total = 0;
    for (size_t i = 0; i < IPC_PARTS; i++)
        total += payload->parts[i].size;
    bool fits = link->buffers && total <= IPC_BUFFER_SIZE;
    return fits ? link->buffers + buffer * IPC_BUFFER_SIZE : NULL;
}

bool ipc_send(const IpcLink *link, const void *header, size_t size, size_t buffer,
              IpcPayload payload) {
    char *place = ipc_place(link, buffer, &payload);
    for (size_t i = 0; place && i < IPC_PARTS; i++)
        if (payload.parts[i].size)
            place = (char *)memcpy(place, payload.parts[i].bytes, payload.parts[i].size) +
                    payload.parts[i].size;
    bool sent = ipc_send_bytes(link, header, size);
    for (size_t i = 0; sent && !place && i < IPC_PARTS; i++)
        sent = ipc_send_bytes(link, payload.parts[i].bytes, payload.parts[i].size);
    return sent;
}

bool ipc_receive_payload(const IpcLink *link, size_t buffer, IpcPayload payload) {
    const char *place = ipc_place(link, buffer, &payload);
    for (size_t i = 0; i < IPC_PARTS; i++) {
        size_t size = payload.parts[i].size;
        if (place && size) {
            memcpy(payload.parts[i].bytes, place, size);
            place += size;
        } else if (!ipc_receive(link, payload.parts[i].bytes, size)) {
            return false;
        }
    }
    return true;
}

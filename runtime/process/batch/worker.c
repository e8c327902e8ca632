/* Both ends of the socket to a worker. Each end sends only while the other is waiting for it. */
#include "runtime/process/batch/worker.h"

#include "runtime/progress.h"
#include "runtime/watch.h"

#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* The three arrays of a parcel follow, unless the worker has it already. */
typedef struct {
    uint64_t first, count, max_memory;
    uint64_t parcel, terms, nodes, spellings;
} WorkerOrder;

/* The text and the trouble follow. */
typedef struct {
    uint64_t count, text_size, trouble_size, worst, next;
} WorkerReply;

static bool socket_put(int socket, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t sent = send(socket, (const char *)bytes + done, size - done, MSG_NOSIGNAL);
        if (sent >= 0)
            done += (size_t)sent;
        else if (errno != EINTR || watch_stop() == STOP_INTERRUPT)
            return false;
    }
    return true;
}

static bool socket_get(int socket, void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t got = recv(socket, (char *)bytes + done, size - done, MSG_WAITALL);
        if (got > 0)
            done += (size_t)got;
        else if (got == 0 || errno != EINTR || watch_stop() == STOP_INTERRUPT)
            return false;
    }
    return true;
}

#define SOCKET_PUT_ARRAY(socket, array)                                                            \
    socket_put(socket, (array).items, (array).count * sizeof *(array).items)

#define SOCKET_GET_ARRAY(socket, array, total)                                                     \
    (ARRAY_RESERVE(array, total) &&                                                                \
     socket_get(socket, (array).items, ((array).count = (total)) * sizeof *(array).items))

typedef struct {
    Judge judge;
    int socket;
    uint64_t left; /* the terms that it has been given and has not begun */
    bool owes;     /* the parent is waiting for a reply */
    bool kept;     /* and knows that only the term at hand is left */
} WorkerSelf;

static Status worker_reply(Judge *judge, NextTerm next) {
    bool in_term = next == NEXT_RUNNING;
    WorkerSelf *self = (WorkerSelf *)judge;
    const Records *records = &judge->records;
    if (!self->owes || (in_term && self->kept))
        return STATUS_OK;
    self->left = 0;
    self->owes = self->kept = in_term;
    WorkerReply reply = {records->count, records->text.count, strlen(records->trouble),
                         records->worst, next};
    bool sent = socket_put(self->socket, &reply, sizeof reply) &&
                SOCKET_PUT_ARRAY(self->socket, records->text) &&
                socket_put(self->socket, records->trouble, reply.trouble_size);
    return sent ? STATUS_OK : STATUS_TROUBLE;
}

static bool worker_take_order(int socket, WorkerOrder *order, Parcel *parcel) {
    if (!socket_get(socket, order, sizeof *order))
        return false;
    if (!order->terms)
        return true;
    parcel->first = order->parcel;
    return SOCKET_GET_ARRAY(socket, parcel->terms, order->terms) &&
           SOCKET_GET_ARRAY(socket, parcel->nodes, order->nodes) &&
           SOCKET_GET_ARRAY(socket, parcel->spellings, order->spellings) && parcel_unpack(parcel);
}

static _Noreturn void worker_serve(int socket, Driver *driver) {
    WorkerSelf self = {{.driver = driver, .deliver = worker_reply}, .socket = socket};
    judge_start(&self.judge);
    Parcel parcel = {0};
    WorkerOrder order;
    size_t whole = driver->engine_options.max_memory;
    while (worker_take_order(socket, &order, &parcel)) {
        if (order.max_memory != driver->engine_options.max_memory &&
            !answer_set_cap(driver, NULL, order.max_memory))
            break;
        self.judge.has_share = order.max_memory < whole;
        self.left = order.count;
        self.owes = true;
        self.judge.pace = (Pace){.delivered_at = watch_clock()};
        for (uint64_t number = order.first; self.left > 0; number++) {
            self.left--;
            const ParcelTerm *term =
                parcel.first ? &parcel.terms.items[number - parcel.first] : NULL;
            CodeTable table = term ? parcel_table(&parcel, term) : (CodeTable){0};
            judge_term(&self.judge, number, term ? &table : NULL, term ? term->line : 0);
        }
        if (judge_deliver(&self.judge) != STATUS_OK)
            break;
    }
    _exit(STATUS_TROUBLE);
}

bool worker_start(Worker *worker, Driver *driver) {
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0)
        return false;
    progress_hide();
    pid_t parent = getpid(), process = fork();
    if (process == 0) {
        /* Ctrl-C is the parent's to answer. */
        signal(SIGINT, SIG_IGN);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent || watch_stop() != STOP_NONE)
            _exit(STATUS_TROUBLE);
        close(sockets[0]);
        worker_serve(sockets[1], driver);
    }
    int cause = errno;
    close(sockets[1]);
    if (process < 0)
        close(sockets[0]);
    errno = cause;
    *worker = (Worker){.process = process, .socket = sockets[0]};
    return process > 0;
}

bool worker_order(Worker *worker, const Parcel *parcel, uint64_t first, uint64_t count,
                  size_t max_memory) {
    WorkerOrder order = {.first = first, .count = count, .max_memory = max_memory};
    if (!parcel->terms.count || worker->parcel == parcel->first)
        return socket_put(worker->socket, &order, sizeof order);
    worker->parcel = parcel->first;
    order.parcel = parcel->first;
    order.terms = parcel->terms.count;
    order.nodes = parcel->nodes.count;
    order.spellings = parcel->spellings.count;
    return socket_put(worker->socket, &order, sizeof order) &&
           SOCKET_PUT_ARRAY(worker->socket, parcel->terms) &&
           SOCKET_PUT_ARRAY(worker->socket, parcel->nodes) &&
           SOCKET_PUT_ARRAY(worker->socket, parcel->spellings);
}

bool worker_hear(Worker *worker, Records *records, NextTerm *next) {
    WorkerReply reply;
    if (!socket_get(worker->socket, &reply, sizeof reply))
        return false;
    records->count = reply.count;
    records->worst = (Status)reply.worst;
    records->trouble[reply.trouble_size] = '\0';
    *next = (NextTerm)reply.next;
    return SOCKET_GET_ARRAY(worker->socket, records->text, reply.text_size) &&
           socket_get(worker->socket, records->trouble, reply.trouble_size);
}

int worker_end(Worker *worker) {
    int status = 0;
    kill(worker->process, SIGKILL);
    close(worker->socket);
    while (waitpid(worker->process, &status, 0) < 0 && errno == EINTR)
        continue;
    *worker = (Worker){.socket = -1};
    return status;
}

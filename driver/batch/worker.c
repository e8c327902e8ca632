/* What a worker does, and how it is started, given terms and heard. */
#include "driver/batch/worker.h"

#include "base/os/progress.h"
#include "base/os/watch.h"

#include <errno.h>
#include <signal.h>
#include <sys/prctl.h>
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

/* An order is taken before the reply to it is made, but a last reply may follow another at once. */
enum { SLOT_OF_ORDER = 0, SLOT_OF_EARLY_REPLY = 0, SLOT_OF_LAST_REPLY = 1 };

#define WORKER_RESIZE(array, total) (ARRAY_RESERVE(array, total) && ((array).count = (total), true))

static WireLoad load_of_parcel(const Parcel *parcel) {
    return (WireLoad){
        {WIRE_ARRAY(parcel->terms), WIRE_ARRAY(parcel->nodes), WIRE_ARRAY(parcel->spellings)}};
}

static WireLoad load_of_reply(const WorkerReply *reply, Records *records) {
    return (WireLoad){{WIRE_ARRAY(records->text), {records->trouble, reply->trouble_size}}};
}

static size_t slot_of_reply(const WorkerReply *reply) {
    return reply->next == NEXT_RUNNING ? SLOT_OF_EARLY_REPLY : SLOT_OF_LAST_REPLY;
}

typedef struct {
    Judge judge;
    const Wire *wire;
    uint64_t left; /* the terms that it has been given and has not begun */
    bool owes;     /* the parent is waiting for a reply */
    bool kept;     /* and knows that only the term at hand is left */
} WorkerSelf;

static Status worker_reply(Judge *judge, NextTerm next) {
    bool in_term = next == NEXT_RUNNING;
    WorkerSelf *self = (WorkerSelf *)judge;
    Records *records = &judge->records;
    if (!self->owes || (in_term && self->kept))
        return STATUS_OK;
    self->left = 0;
    self->owes = self->kept = in_term;
    WorkerReply reply = {records->count, records->text.count, strlen(records->trouble),
                         records->worst, next};
    bool sent = wire_send(self->wire, &reply, sizeof reply, slot_of_reply(&reply),
                          load_of_reply(&reply, records));
    return sent ? STATUS_OK : STATUS_TROUBLE;
}

static bool worker_take_order(const Wire *wire, WorkerOrder *order, Parcel *parcel) {
    if (!wire_receive_header(wire, order, sizeof *order))
        return false;
    if (!order->terms)
        return true;
    parcel->first = order->parcel;
    return WORKER_RESIZE(parcel->terms, order->terms) &&
           WORKER_RESIZE(parcel->nodes, order->nodes) &&
           WORKER_RESIZE(parcel->spellings, order->spellings) &&
           wire_receive_load(wire, SLOT_OF_ORDER, load_of_parcel(parcel)) && parcel_unpack(parcel);
}

static _Noreturn void worker_serve(const Wire *wire, Driver *driver) {
    WorkerSelf self = {{.driver = driver, .deliver = worker_reply}, .wire = wire};
    judge_start(&self.judge);
    Parcel parcel = {0};
    WorkerOrder order;
    size_t whole = driver->engine_options.max_memory;
    while (worker_take_order(wire, &order, &parcel)) {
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
    progress_hide();
    Wire wire = {.socket = -1};
    pid_t parent = getpid(), process = wire_fork(&wire);
    if (process == 0) {
        /* Ctrl-C is the parent's to answer. */
        signal(SIGINT, SIG_IGN);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() != parent || watch_stop() != STOP_NONE)
            _exit(STATUS_TROUBLE);
        worker_serve(&wire, driver);
    }
    *worker = (Worker){.process = process, .wire = wire};
    return process > 0;
}

bool worker_order(Worker *worker, const Parcel *parcel, uint64_t first, uint64_t count,
                  size_t max_memory) {
    WorkerOrder order = {.first = first, .count = count, .max_memory = max_memory};
    if (!parcel->terms.count || worker->parcel == parcel->first)
        return wire_send(&worker->wire, &order, sizeof order, SLOT_OF_ORDER, (WireLoad){0});
    worker->parcel = parcel->first;
    order.parcel = parcel->first;
    order.terms = parcel->terms.count;
    order.nodes = parcel->nodes.count;
    order.spellings = parcel->spellings.count;
    return wire_send(&worker->wire, &order, sizeof order, SLOT_OF_ORDER, load_of_parcel(parcel));
}

bool worker_hear(Worker *worker, Records *records, NextTerm *next) {
    WorkerReply reply;
    if (!wire_receive_header(&worker->wire, &reply, sizeof reply))
        return false;
    records->count = reply.count;
    records->worst = (Status)reply.worst;
    records->trouble[reply.trouble_size] = '\0';
    *next = (NextTerm)reply.next;
    return WORKER_RESIZE(records->text, reply.text_size) &&
           wire_receive_load(&worker->wire, slot_of_reply(&reply), load_of_reply(&reply, records));
}

int worker_end(Worker *worker) {
    int status = 0;
    kill(worker->process, SIGKILL);
    wire_close(&worker->wire);
    while (waitpid(worker->process, &status, 0) < 0 && errno == EINTR)
        continue;
    worker->process = 0;
    return status;
}

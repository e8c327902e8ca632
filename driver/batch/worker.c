/* Both ends of the messages between the parent and a worker, and the worker's main loop. */
#include "driver/batch/worker.h"

#include "base/os/clock.h"

/* The header of a request. The words and the names of a chunk follow, unless `terms` is 0. */
typedef struct {
    uint64_t first, count, max_memory;
    uint64_t chunk, terms, words, names;
} WorkerRequest;

/* The header of a reply. The text of the records and their error follow. */
typedef struct {
    uint64_t count, text_size, error_size, worst, next;
} WorkerReply;

/* A request has been received before its reply is made, so the two can share a buffer. But a last
 * reply may follow an early one before the parent has received that. */
enum { BUFFER_OF_REQUEST = 0, BUFFER_OF_EARLY_REPLY = 0, BUFFER_OF_LAST_REPLY = 1 };

#define WORKER_RESIZE(array, total) (ARRAY_RESERVE(array, total) && ((array).count = (total), true))

static IpcPayload payload_of_chunk(const WorkChunk *chunk) {
    return (IpcPayload){{IPC_ARRAY(chunk->terms.words), IPC_ARRAY(chunk->terms.names)}};
}

static IpcPayload payload_of_reply(const WorkerReply *reply, const Records *records) {
    return (IpcPayload){{IPC_ARRAY(records->text), {(char *)records->error, reply->error_size}}};
}

static size_t buffer_of_reply(const WorkerReply *reply) {
    return reply->next == NEXT_RUNNING ? BUFFER_OF_EARLY_REPLY : BUFFER_OF_LAST_REPLY;
}

/* The state of the worker's own process. */
typedef struct {
    const IpcLink *link;
    WorkChunk chunk;
    Arena *tables;      /* holds the unpacked tables of the chunk */
    uint64_t left;      /* how many of the requested terms have not been started */
    bool owes_reply;    /* the parent is waiting for one */
    bool replied_early; /* the parent knows that only the current term is left */
} WorkerState;

static Status worker_reply(void *context, const Records *records, NextTerm next) {
    WorkerState *self = context;
    bool early = next == NEXT_RUNNING;
    if (!self->owes_reply || (early && self->replied_early))
        return STATUS_OK;
    self->left = 0;
    self->owes_reply = self->replied_early = early;
    WorkerReply reply = {records->count, records->text.count, strlen(records->error),
                         records->worst, next};
    bool sent = ipc_send(self->link, &reply, sizeof reply, buffer_of_reply(&reply),
                         payload_of_reply(&reply, records));
    return sent ? STATUS_OK : STATUS_TROUBLE;
}

/* Receives the chunk that follows a request, and makes its terms those of the program. */
static bool worker_take_chunk(WorkerState *self, const WorkerRequest *request, Program *program) {
    PackedTerms *packed = &self->chunk.terms;
    self->chunk.first = request->chunk;
    arena_close(self->tables);
    self->tables = arena_open(NULL);
    if (!self->tables || !WORKER_RESIZE(packed->words, request->words) ||
        !WORKER_RESIZE(packed->names, request->names) ||
        !ipc_receive_payload(self->link, BUFFER_OF_REQUEST, payload_of_chunk(&self->chunk)))
        return false;
    UnpackedTerms terms = unpack_terms(packed->words.items, packed->names.items,
                                       packed->names.count, request->terms, self->tables);
    program->tables = terms.tables;
    program->lines = terms.lines;
    return terms.tables;
}

/* The process exits when this returns, so nothing is freed. */
static void worker_serve(const IpcLink *link, void *context) {
    Normalizer *normalizer = context;
    WorkerState self = {.link = link, .chunk.first = 1};
    TermRunner runner = {.normalizer = normalizer, .deliver = worker_reply, .context = &self};
    term_runner_start(&runner);
    size_t whole = normalizer->engine_options.max_memory;
    for (WorkerRequest request; ipc_receive(link, &request, sizeof request);) {
        if (request.terms && !worker_take_chunk(&self, &request, &normalizer->program))
            return;
        if (request.max_memory != normalizer->engine_options.max_memory &&
            !normalizer_set_cap(normalizer, NULL, request.max_memory))
            return;
        normalizer->engine_options.memory_is_share = request.max_memory < whole;
        runner.flush_timer = (FlushTimer){.flushed_at = clock_seconds()};
        self.left = request.count;
        self.owes_reply = true;
        for (uint64_t number = request.first; self.left > 0; number++) {
            self.left--;
            term_runner_run(&runner, number - self.chunk.first, number);
        }
        if (term_runner_deliver(&runner) != STATUS_OK)
            return;
    }
}

bool worker_start(Worker *worker, Normalizer *normalizer) {
    worker->chunk = 0;
    return ipc_start(&worker->link, worker_serve, normalizer);
}

bool worker_request(Worker *worker, const WorkChunk *chunk, uint64_t first, uint64_t count,
                    size_t max_memory) {
    const PackedTerms *terms = &chunk->terms;
    bool is_new = worker->chunk != chunk->first;
    worker->chunk = chunk->first;
    WorkerRequest request = {first,
                             count,
                             max_memory,
                             .chunk = chunk->first,
                             .terms = is_new ? terms->count : 0,
                             .words = terms->words.count,
                             .names = terms->names.count};
    return ipc_send(&worker->link, &request, sizeof request, BUFFER_OF_REQUEST,
                    is_new ? payload_of_chunk(chunk) : (IpcPayload){0});
}

bool worker_receive(Worker *worker, Records *records, NextTerm *next) {
    WorkerReply reply;
    if (!ipc_receive(&worker->link, &reply, sizeof reply))
        return false;
    records->count = reply.count;
    records->worst = (Status)reply.worst;
    records->error[reply.error_size] = '\0';
    *next = (NextTerm)reply.next;
    return WORKER_RESIZE(records->text, reply.text_size) &&
           ipc_receive_payload(&worker->link, buffer_of_reply(&reply),
                               payload_of_reply(&reply, records));
}

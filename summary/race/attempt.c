/* The parent's side of an attempt: it starts the child, and reads its reports. */
#include "summary/race/attempt.h"

#include "base/os/channel.h"
#include "summary/race/graph_transfer.h"
#include "summary/race/runner.h"

struct Attempt {
    Runner runner;       /* takes its turns here if there is no child */
    Standings standings; /* used while there is no child */
    size_t most_memory;
    IpcLink link;
    bool forked;

    RunnerReport report; /* the last one; its piece_count is that of the pieces not yet read */
    GraphReceiver receiver;
    char *text;
    const char *digits[COUNT_KINDS + 1];
};

/* What the attempt may hold beside the machine. */
static size_t attempt_room(const Attempt *attempt, const MachineProgress *machine) {
    size_t taken = machine ? machine->memory : 0;
    return attempt->most_memory > taken ? attempt->most_memory - taken : 0;
}

static void post_progress(Attempt *attempt, const MachineProgress *machine) {
    Standings *standings = attempt->runner.standings;
    standings->room = attempt_room(attempt, machine);
    standings->has_machine = machine != NULL;
    if (machine) {
        standings->machine_steps = machine->steps;
        standings->machine_pieces = machine->pieces;
    }
}

Attempt *attempt_start_here(const SummaryJob *job, size_t cap) {
    Attempt *attempt = malloc(sizeof *attempt);
    if (attempt)
        *attempt = (Attempt){.runner = {job, cap, .standings = &attempt->standings},
                             .most_memory = cap,
                             .receiver.budget.stopped = job->subjects[0].stopped};
    return attempt;
}

Attempt *attempt_start(const SummaryJob *job, size_t allowance, const MachineProgress *machine) {
    Attempt *attempt = attempt_start_here(job, job->options.max_memory);
    if (!attempt)
        return NULL;
    attempt->runner.allowance = allowance;
    post_progress(attempt, machine);
    attempt->standings.cap = attempt->standings.room;
    attempt->forked = ipc_start_silent(&attempt->link, &attempt->standings, sizeof(Standings),
                                       runner_serve, &attempt->runner);
    if (attempt->forked)
        attempt->runner.standings = (Standings *)attempt->link.buffers;
    return attempt;
}

/* Keeps what the child has last written in the standings. */
static void end_child(Attempt *attempt) {
    if (!attempt->link.child)
        return;
    attempt->standings.cap = attempt->runner.standings->cap;
    attempt->standings.leads = attempt->runner.standings->leads;
    attempt->runner.standings = &attempt->standings;
    ipc_end(&attempt->link);
}

static bool receive_nodes(Attempt *attempt) {
    GraphNode nodes[GRAPH_TRANSFER_NODES];
    size_t count = attempt->report.node_count, room = attempt->runner.standings->room;
    size_t held = attempt->runner.standings->memory;
    attempt->receiver.budget.cap = room > held ? room - held : 0;
    return ipc_receive(&attempt->link, nodes, count * sizeof *nodes) &&
           graph_receiver_add(&attempt->receiver, nodes, count);
}

/* The text fits under the cap, because the child has left room for GMP to print it. */
static bool receive_answer(Attempt *attempt, bool has_digits) {
    RunnerReport *report = &attempt->report;
    const char *text = attempt->text = malloc(report->text_size + 1);
    if (!text || !ipc_receive(&attempt->link, attempt->text, report->text_size))
        return false;
    if (report->has_number)
        text += strlen(text) + 1;
    for (size_t kind = 0; has_digits && kind <= COUNT_KINDS; kind++) {
        attempt->digits[kind] = text;
        text += strlen(text) + 1;
    }
    report->counts.digits = has_digits ? attempt->digits : NULL;
    if (!report->answered)
        return true;
    ResultRequest *request = attempt->runner.job->options.request;
    GraphReceiver *receiver = &attempt->receiver;
    request->answered = true;
    request->number = report->has_number ? attempt->text : NULL;
    request->graph = receiver->graph;
    request->root = receiver->graph ? ARRAY_LAST(receiver->terms) : 0;
    receiver->budget.cap = attempt->most_memory;
    return true;
}

/* Reads one report, with all that follows it but pieces. */
static bool receive_report(Attempt *attempt) {
    RunnerReport report;
    if (!ipc_receive(&attempt->link, &report, sizeof report))
        return false;
    bool has_digits = report.counts.digits != NULL;
    report.counts.digits = NULL;
    attempt->report = report;
    if (report.node_count)
        return receive_nodes(attempt);
    return report.state == OUTCOME_RUNNING || receive_answer(attempt, has_digits);
}

static Outcome receive_news(Attempt *attempt, int milliseconds, Piece *pieces, size_t capacity,
                            size_t *count) {
    enum { MOST_REPORTS = 64 }; /* so that the parts of a large graph do not hold up the caller */
    RunnerReport *report = &attempt->report;
    for (size_t i = 0; i < MOST_REPORTS && report->state == OUTCOME_RUNNING && !report->piece_count;
         i++) {
        if (channel_await_input(&(int){attempt->link.socket}, 1, i ? 0 : milliseconds) <= 0)
            break;
        if (!receive_report(attempt))
            return OUTCOME_OUT_OF_MEMORY;
    }
    Piece unwanted[64];
    size_t most = pieces ? capacity : sizeof unwanted / sizeof *unwanted;
    size_t taken = report->piece_count < most ? report->piece_count : most;
    if (!ipc_receive(&attempt->link, pieces ? pieces : unwanted, taken * sizeof *pieces))
        return OUTCOME_OUT_OF_MEMORY;
    report->piece_count -= taken;
    *count = pieces ? taken : 0;
    return report->state;
}

Outcome attempt_advance(Attempt *attempt, const MachineProgress *machine, int milliseconds,
                        Piece *pieces, size_t capacity, size_t *count) {
    *count = 0;
    post_progress(attempt, machine);
    size_t room = attempt_room(attempt, machine);
    if (machine && attempt_memory(attempt) > room) {
        end_child(attempt);
        attempt->standings.cap = room;
        return OUTCOME_OUT_OF_MEMORY;
    }
    if (!attempt->forked)
        return runner_turn(&attempt->runner, pieces, capacity, count);
    Outcome state = receive_news(attempt, milliseconds, pieces, capacity, count);
    if (state != OUTCOME_RUNNING)
        end_child(attempt);
    return state;
}

AttemptStatus attempt_status(const Attempt *attempt) {
    const Runner *runner = &attempt->runner;
    AttemptStatus status = {attempt->report.counts, runner->standings->cap,
                            runner->standings->leads};
    if (runner->work)
        status.counts = runner->work->engine.counts(&runner->work->engine);
    return status;
}

uint64_t attempt_found(const Attempt *attempt) {
    return attempt->forked ? attempt->report.found - attempt->report.piece_count
                           : attempt->runner.found;
}

size_t attempt_memory(const Attempt *attempt) {
    return attempt->runner.standings->memory + attempt->receiver.budget.used;
}

void attempt_close(Attempt *attempt) {
    if (!attempt)
        return;
    end_child(attempt);
    if (attempt->runner.work)
        attempt->runner.work->engine.close(&attempt->runner.work->engine);
    graph_receiver_close(&attempt->receiver);
    free(attempt->text);
    free(attempt);
}

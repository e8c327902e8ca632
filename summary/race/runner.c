/* Takes the turns of an attempt within its allowance, and reports on them from a child. */
#include "summary/race/runner.h"

#include "base/os/channel.h"
#include "base/os/clock.h"
#include "base/os/tool/processors.h"
#include "summary/race/graph_transfer.h"

enum {
    /* Walking a normal form may take no memory, so an allowance also limits the turns. */
    ALLOWANCE_BYTES_PER_TURN = 6 << 10,
    /* Where every processor is busy, as under -j, an attempt that does not lead rests this many
     * times as long as it works. The machine would otherwise lose half of its speed. */
    REST_FACTOR = 7,
    PIECES_PER_TURN = 1024
};

/* Pieces and counts wait about this long for a report. */
static const double report_seconds = 0.002;
static const double shortest_rest = 0.007;

static bool runner_leads(const Runner *runner) {
    const Standings *standings = runner->standings;
    uint64_t steps = 0;
    if (!counts_total(runner->work->recent, &steps))
        steps = UINT64_MAX;
    return !standings->has_machine || runner->work->vast || steps > standings->machine_steps ||
           runner->found > standings->machine_pieces;
}

Outcome runner_turn(Runner *runner, Piece *pieces, size_t capacity, size_t *count) {
    Standings *standings = runner->standings;
    *count = 0;
    if (!runner->work)
        runner->work = runner->job->open(runner->job->subjects, &runner->job->options);
    SummaryWork *work = runner->work;
    bool leads = work && runner_leads(runner);
    size_t room = standings->room;
    size_t cap = leads || room < runner->allowance ? room : runner->allowance;
    standings->leads = leads;
    standings->cap = cap;
    runner->turns_behind += !leads;
    if (!work || runner->turns_behind > runner->allowance / ALLOWANCE_BYTES_PER_TURN)
        return OUTCOME_OUT_OF_MEMORY;
    work->cap = cap;
    Outcome state = work->engine.advance(&work->engine, pieces, capacity, count);
    runner->found += *count;
    standings->memory = work->engine.memory(&work->engine);
    return state;
}

static bool report_progress(const IpcLink *link, const Runner *runner, const Piece *pieces,
                            size_t count) {
    RunnerReport report = {OUTCOME_RUNNING, runner->work->recent, .found = runner->found};
    report.piece_count = runner->found > runner->standings->machine_pieces ? count : 0;
    return ipc_send_bytes(link, &report, sizeof report) &&
           ipc_send_bytes(link, pieces, report.piece_count * sizeof *pieces);
}

static bool report_graph(const IpcLink *link, const Runner *runner) {
    const ResultRequest *request = runner->job->options.request;
    GraphSender sender;
    if (!graph_sender_open(&sender, request->graph, request->root, runner->job->subjects))
        return false;
    RunnerReport report = {OUTCOME_RUNNING, runner->work->recent, .found = runner->found};
    GraphNode nodes[GRAPH_TRANSFER_NODES];
    while ((report.node_count = graph_sender_next(&sender, nodes)))
        if (!ipc_send_bytes(link, &report, sizeof report) ||
            !ipc_send_bytes(link, nodes, report.node_count * sizeof *nodes))
            return false;
    return true;
}

static void report_end(const IpcLink *link, const Runner *runner, Outcome state) {
    const ResultRequest *request = runner->job->options.request;
    RunnerReport report = {state, runner->work->engine.counts(&runner->work->engine), runner->found,
                           .answered = state == OUTCOME_FINISHED && request && request->answered};
    if (report.answered && request->graph && !report_graph(link, runner))
        return;
    const char *texts[1 + COUNT_KINDS + 1];
    size_t count = 0;
    report.has_number = report.answered && request->number;
    if (report.has_number)
        texts[count++] = request->number;
    for (size_t kind = 0; report.counts.digits && kind <= COUNT_KINDS; kind++)
        texts[count++] = report.counts.digits[kind];
    for (size_t i = 0; i < count; i++)
        report.text_size += strlen(texts[i]) + 1;
    bool sent = ipc_send_bytes(link, &report, sizeof report);
    for (size_t i = 0; sent && i < count; i++)
        sent = ipc_send_bytes(link, texts[i], strlen(texts[i]) + 1);
}

/* The process exits when this returns, so nothing is freed. A child that exits without a last
 * report has run out of memory. */
void runner_serve(const IpcLink *link, void *context) {
    Runner *runner = context;
    runner->standings = (Standings *)link->buffers;
    Piece pieces[2 * PIECES_PER_TURN];
    size_t held = 0;
    double reported_at = clock_seconds(), worked = 0, rest = 0;
    Outcome state = OUTCOME_RUNNING;
    while (state == OUTCOME_RUNNING) {
        size_t count = 0;
        state = runner_turn(runner, pieces + held, PIECES_PER_TURN, &count);
        if (!runner->work)
            return;
        held += count;
        double now = clock_seconds(), before = worked;
        if (state != OUTCOME_RUNNING || held >= PIECES_PER_TURN ||
            now - reported_at > report_seconds) {
            if (!report_progress(link, runner, pieces, held))
                return;
            held = 0;
            reported_at = now;
        }
        worked = clock_processor_seconds();
        rest = runner->standings->leads ? 0 : rest + REST_FACTOR * (worked - before);
        if (state == OUTCOME_RUNNING && rest > shortest_rest) {
            if (processors_are_scarce())
                channel_await_input(&(int){link->socket}, 1, (int)(1000 * rest));
            rest = 0;
        }
    }
    report_end(link, runner, state);
}

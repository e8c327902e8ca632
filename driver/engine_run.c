/* The loop between an engine and a printer. */
#include "driver/engine_run.h"

#include "base/os/channel.h"
#include "base/os/clock.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/report.h"
#include "driver/limits.h"
#include "driver/stats.h"
#include "frontend/read.h"

#include <errno.h>
#include <string.h>

enum { RUN_INPUT_SIZE = 65536 };

/* Output waits no longer than this for a buffer to fill. */
static const double run_flush_seconds = 0.02;

bool engine_run_goes_on(const EngineRun *run) {
    return (run->state == OUTCOME_RUNNING || run->state == OUTCOME_NEEDS_INPUT) &&
           !run->loops.proved && !stop_requested();
}

static void show_run_progress(EngineRun *run) {
    Figure memory = figure_of_bytes(run->engine->memory(run->engine));
    uint64_t steps = 0;
    if (!run->has_counts) {
        progress_show("%s", memory.text);
    } else if (!counts_total(run->engine->counts(run->engine), &steps)) {
        progress_show("over 2^64 steps, %s", memory.text);
    } else {
        double now = clock_seconds();
        double rate = ((double)steps - (double)run->sampled_steps) / (now - run->sampled_at);
        progress_show("%s steps, %s a second, %s", figure_of_number((double)steps).text,
                      figure_of_number(rate).text, memory.text);
        run->sampled_at = now;
        run->sampled_steps = steps;
    }
}

size_t engine_run_advance(EngineRun *run, Piece *pieces) {
    size_t count = 0;
    run->state = run->engine->advance(run->engine, pieces, ENGINE_RUN_PIECES, &count);
    if (run->state == OUTCOME_RUNNING && !run->options->trace && !run->hides_progress) {
        if (run->sampled_at == 0)
            run->sampled_at = clock_seconds();
        else if (progress_due())
            show_run_progress(run);
    }
    return pieces ? count : 0;
}

static Status feed_run(EngineRun *run) {
    static uint8_t buffer[RUN_INPUT_SIZE];
    if (run->input_size) {
        run->engine->feed(run->engine, run->input, run->input_size);
        run->input_size = 0;
        return STATUS_OK;
    }
    size_t got = 0, size = 0;
    Status status;
    do {
        status = channel_read(buffer, RUN_INPUT_SIZE, &got);
        size = read_trim_input(buffer, got);
    } while (status == STATUS_OK && got && !size);
    if (status == STATUS_OK && !stop_requested())
        run->engine->feed(run->engine, buffer, size);
    return status;
}

static Status flush_run_trace(const EngineRun *run) {
    FILE *trace = run->options->trace;
    if (trace && (fflush(trace) != 0 || ferror(trace)))
        return report_failure(STATUS_TROUBLE, "cannot write the trace: %s", strerror(errno));
    return STATUS_OK;
}

/* The engine and the printer each keep under the cap. This checks their sum, once the printer holds
 * enough to matter. */
static bool run_exceeds_memory(const EngineRun *run, const Printer *printer) {
    size_t cap = run->options->max_memory, left = printer_memory_left(printer);
    return left < cap - cap / 16 && run->engine->memory(run->engine) > left;
}

static Status pause_run(EngineRun *run, size_t new_pieces) {
    size_t cap = run->options->max_memory,
           used = run->loops.test ? run->engine->memory(run->engine) : 0;
    Status status = run->on_pause ? run->on_pause(run->context) : STATUS_OK;
    loop_check_pause(&run->loops, new_pieces, cap > used ? cap - used : 0);
    return status;
}

Status engine_run_to_end(EngineRun *run, Printer *printer) {
    Piece pieces[ENGINE_RUN_PIECES];
    double flushed_at = 0;
    Status status = STATUS_OK;
    while (status == STATUS_OK && engine_run_goes_on(run)) {
        size_t count = engine_run_advance(run, printer ? pieces : NULL);
        status = flush_run_trace(run);
        if (count && run->on_pieces)
            run->on_pieces(run->context, pieces, count);
        if (count && status == STATUS_OK)
            status = printer_write(printer, pieces, count);
        if (count && engine_run_goes_on(run) && run_exceeds_memory(run, printer))
            run->state = OUTCOME_OUT_OF_MEMORY;
        if (status != STATUS_OK || !engine_run_goes_on(run))
            break;

        bool needs_input = run->state == OUTCOME_NEEDS_INPUT;
        double now = clock_seconds();
        if (printer && (needs_input || now - flushed_at > run_flush_seconds)) {
            status = printer_flush(printer);
            flushed_at = now;
        }
        if (status == STATUS_OK)
            status = needs_input ? feed_run(run) : pause_run(run, count);
    }
    if (status == STATUS_OK &&
        (run->state == OUTCOME_OUT_OF_STEPS || run->state == OUTCOME_OUT_OF_MEMORY))
        loop_check_limit(&run->loops, run->options->max_memory / 8);
    if (!run->hides_progress)
        progress_hide();
    return status;
}

Status engine_run_report(const EngineRun *run) {
    if (stop_requested())
        return stop_report();
    if (run->loops.proved)
        return loop_check_report(&run->loops);
    return run->state == OUTCOME_FINISHED ? STATUS_OK : limits_report(run->state, run->options);
}

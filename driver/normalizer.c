/* Opens an engine on a term, and gets its normal form to the printer. Usually that goes piece by
 * piece. But the engine is told what the format needs, such as only the size, and summaries may
 * find that directly, even for a normal form that is far too large to walk. */
#include "driver/normalizer.h"

#include "base/os/stop.h"
#include "base/os/terminal.h"
#include "base/report.h"
#include "frontend/definitions.h"

#include <inttypes.h>

static Format chosen_format(const RunOptions *options) {
    if (options->io)
        return options->io == INPUT_BYTES ? FORMAT_IO_BYTES : FORMAT_IO_BITS;
    return options->format ? (Format)(options->format - 1) : FORMAT_NAMED;
}

static Goal goal_of_format(Format format, bool eta) {
    if (format == FORMAT_SIZE || format == FORMAT_BITS || format == FORMAT_NAT)
        return format == FORMAT_SIZE ? GOAL_SIZE : format == FORMAT_BITS ? GOAL_BITS : GOAL_NAT;
    if (format == FORMAT_VALUE)
        return GOAL_NAT;
    return format == FORMAT_LET || eta ? GOAL_GRAPH : GOAL_PIECES;
}

/* Whether someone at a terminal would otherwise wait for ever on a term that loops. */
static bool is_interactive_run(const RunOptions *options) {
    const Limits *limits = &options->limits;
    return !limits->max_steps.given && !limits->max_memory && limits->timeout == 0 &&
           !options->io && !options->trace && terminal_attached(STANDARD_ERROR);
}

bool normalizer_set_cap(Normalizer *normalizer, FILE *out, size_t max_memory) {
    if (normalizer->printer)
        printer_close(normalizer->printer);
    normalizer->engine_options.max_memory = max_memory;
    PrintOptions options = {.format = normalizer->format,
                            .unicode = normalizer->options->unicode,
                            .eta = normalizer->request.eta,
                            .quiet = true,
                            .max_memory = max_memory,
                            .stopped = stop_requested};
    normalizer->printer = printer_create(out, &options);
    if (normalizer->printer)
        printer_define(normalizer->printer, normalizer->definitions);
    return normalizer->printer;
}

Status normalizer_prepare(Normalizer *normalizer, FILE *out) {
    const RunOptions *options = normalizer->options;
    bool eta = options->eta && !options->io;
    normalizer->format = chosen_format(options);
    normalizer->request =
        (ResultRequest){.goal = goal_of_format(normalizer->format, eta), .eta = eta};

    EngineOptions *engine = &normalizer->engine_options;
    *engine = limits_for_engine(&options->limits);
    engine->input = options->io;
    engine->ignores_names = options->io != INPUT_NONE;
    engine->stop_promptly = options->batch;
    engine->summaries = options->summaries;
    engine->summaries.exact &= options->stats || options->batch;
    engine->request = &normalizer->request;

    bool streams = normalizer->format <= FORMAT_BLC && !eta && !options->batch;
    bool checks_loops = options->loops || is_interactive_run(options);
    normalizer->blank = (EngineRun){.options = engine,
                                    .has_counts = normalizer->program.has_counts,
                                    .input = normalizer->program.rest,
                                    .input_size = normalizer->program.rest_size,
                                    .loops = {.test = checks_loops ? options->loop_test : NULL,
                                              .tables = normalizer->tables,
                                              .table_count = normalizer->argument_count + 1,
                                              .asked = options->loops,
                                              .prints_at_end = !streams}};
    ProgramDefinitions program = options->definitions;
    if (normalizer->format == FORMAT_VALUE && program.get) {
        Status status = program.get(program.context, &normalizer->definitions);
        if (status != STATUS_OK)
            return status;
    }
    return normalizer_set_cap(normalizer, out, engine->max_memory) ? STATUS_OK : report_no_memory();
}

/* The engine has found the answer without walking the normal form. */
static Status print_short_cut(Normalizer *normalizer) {
    const ResultRequest *request = &normalizer->request;
    EngineRun *run = &normalizer->run;
    Status status = run->on_pause ? run->on_pause(run->context) : STATUS_OK;
    if (status == STATUS_OK)
        status =
            printer_begin(normalizer->printer, normalizer->tables, normalizer->argument_count + 1);
    if (status != STATUS_OK)
        return status;
    if (request->graph)
        return printer_write_graph(normalizer->printer, request->graph, request->root);
    if (request->number)
        return printer_write_line(normalizer->printer, request->number);
    /* The result is not a numeral. Nor is a constant, so pass one and let the printer report it. */
    return printer_write(normalizer->printer, &(Piece){.kind = PIECE_CONSTANT, .name = ""}, 1);
}

/* The machine makes one c2, c3 or c6 transition for each node of the normal form. */
static Status print_counted_size(const Normalizer *normalizer) {
    Counts counts = normalizer_counts(normalizer);
    Figure size;
    snprintf(size.text, sizeof size.text, "%" PRIu64, counts.c2 + counts.c3 + counts.c6);
    return printer_write_line(normalizer->printer, size.text);
}

/* A small numeral may be written as a definition's name, which its binders decide. */
bool normalizer_has_value(const ResultRequest *request, const CodeTable *definitions) {
    enum { DIGITS_OF_SMALL_NUMERAL = 5 };
    return request->graph ||
           (request->number && strlen(request->number) > DIGITS_OF_SMALL_NUMERAL &&
            !definitions_find(definitions, request->number).name);
}

/* On a pipe, more definitions may have come since the last term. */
static void update_definitions(Normalizer *normalizer) {
    uint64_t version = 0;
    CodeTable definitions = stream_definitions(normalizer->stream, &version);
    if (version == normalizer->definitions_version)
        return;
    normalizer->definitions = definitions;
    normalizer->definitions_version = version;
    printer_define(normalizer->printer, definitions);
}

static Status run_for_goal(Normalizer *normalizer, size_t term, Goal goal) {
    EngineRun *run = &normalizer->run;
    ResultRequest *request = &normalizer->request;
    *run = normalizer->blank;
    *request = (ResultRequest){.goal = goal, .eta = request->eta};
    normalizer->tables[0] = normalizer->program.tables[term];
    Status status =
        printer_begin(normalizer->printer, normalizer->tables, normalizer->argument_count + 1);
    if (status != STATUS_OK || loop_check_start(&run->loops, run->options->max_memory))
        return status;
    run->engine = normalizer->open_engine(&normalizer->program, term, normalizer->tables + 1,
                                          normalizer->argument_count, run->options);
    if (!run->engine) {
        run->state = OUTCOME_OUT_OF_MEMORY;
        return STATUS_OK;
    }
    bool only_counted = normalizer->format == FORMAT_SIZE && !request->eta;
    status = engine_run_to_end(run, only_counted ? NULL : normalizer->printer);
    bool counted = status == STATUS_OK && run->state == OUTCOME_FINISHED && only_counted;
    return counted && !request->answered ? print_counted_size(normalizer) : status;
}

static bool has_short_cut(const Normalizer *normalizer, Status status) {
    return status == STATUS_OK && normalizer->run.state == OUTCOME_FINISHED &&
           normalizer->request.answered;
}

Status normalizer_run(Normalizer *normalizer, size_t term) {
    const ResultRequest *request = &normalizer->request;
    bool is_value = normalizer->format == FORMAT_VALUE;
    if (is_value && normalizer->stream)
        update_definitions(normalizer);
    Status status =
        run_for_goal(normalizer, term, goal_of_format(normalizer->format, request->eta));
    if (is_value && has_short_cut(normalizer, status) &&
        !normalizer_has_value(request, &normalizer->definitions)) {
        normalizer_release(normalizer);
        status = run_for_goal(normalizer, term, GOAL_PIECES);
    }
    return has_short_cut(normalizer, status) ? print_short_cut(normalizer) : status;
}

Counts normalizer_counts(const Normalizer *normalizer) {
    const Engine *engine = normalizer->run.engine;
    return engine ? engine->counts(engine) : (Counts){0};
}

uint64_t normalizer_term_size(const Normalizer *normalizer) {
    uint64_t size = normalizer->argument_count;
    for (size_t i = 0; i <= normalizer->argument_count; i++)
        size += normalizer->tables[i].size;
    return size;
}

void normalizer_release(Normalizer *normalizer) {
    if (normalizer->run.engine)
        normalizer->run.engine->close(normalizer->run.engine);
    normalizer->run.engine = NULL;
}

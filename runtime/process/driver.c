/* Takes a program's terms in turn, from the ARGs to the normal forms and their counts. */
#include "runtime/driver.h"

#include "frontend/report.h"
#include "runtime/channel.h"
#include "runtime/pump.h"
#include "runtime/watch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

static const Option run_options[] = {
    {"--format", "named|debruijn|blc|nat|bool|size", OPTION_CHOICE, offsetof(RunOptions, format),
     "how to print a normal form (default: named)"},
    {"--unicode", NULL, OPTION_FLAG, offsetof(RunOptions, unicode),
     "print a lambda in place of a backslash"},
    {"--io", "bytes|bits", OPTION_CHOICE, offsetof(RunOptions, io),
     "run a stream program from standard input to output"},
    {"--stats", "json", OPTION_VARIANT, offsetof(RunOptions, stats),
     "print the counts on standard error"},
    {"--trace", NULL, OPTION_FLAG, offsetof(RunOptions, trace),
     "list the transitions on standard error (-O0, interp)"},
    {0}};

Usage driver_usage(const char *command, const char *summary, size_t files, RunOptions *options) {
    return (Usage){.command = command,
                   .summary = summary,
                   .files = files,
                   .arguments = true,
                   .groups = {{"Run options", run_options, options},
                              {NULL, limit_options, &options->limits},
                              {"Input options", input_options, &options->read}}};
}

typedef struct {
    const Program *program;
    EngineOpener *open_engine;
    const RunOptions *options;
    EngineOptions engine_options;
    CodeTable *tables; /* the current term, then the ARGs */
    size_t argument_count;
    FILE *out;
} Driver;

static Status check_run_options(const Program *program, const RunOptions *options) {
    if (!program->has_counts && (options->stats || options->limits.max_steps.given))
        return report_failure(STATUS_TROUBLE,
                              "%s needs the counts, and --no-counts has left them out",
                              options->stats ? "--stats" : "--max-steps");
    if (options->trace && program->level != 0)
        return report_failure(STATUS_TROUBLE,
                              "--trace needs a program compiled with -O0, or lamc interp");
    if (options->io && options->format)
        return report_failure(STATUS_TROUBLE, "--io writes a stream, so it takes no --format");
    if (options->io && program->term_count != 1)
        return report_failure(STATUS_TROUBLE, "--io runs one term, and there are %" PRIu64,
                              program->term_count);
    return STATUS_OK;
}

static Format chosen_format(const RunOptions *options) {
    if (options->io)
        return options->io == INPUT_BYTES ? FORMAT_IO_BYTES : FORMAT_IO_BITS;
    return options->format ? (Format)(options->format - 1) : FORMAT_NAMED;
}

static Status drive_printer(const Driver *driver, Run *run) {
    Printer *printer =
        printer_open(driver->out, chosen_format(driver->options), driver->options->unicode,
                     driver->tables, driver->argument_count + 1, driver->engine_options.max_memory);
    if (!printer)
        return report_no_memory();
    Status status = run_to_end(run, printer);
    Status closed = printer_close(printer);
    return status != STATUS_OK ? status : closed;
}

static Status drive_for_size(const Driver *driver, Run *run) {
    Status status = run_to_end(run, NULL);
    if (status != STATUS_OK || run->state != ENGINE_DONE)
        return status;
    Counts counts = run->engine->counts(run->engine);
    fprintf(driver->out, "%" PRIu64 "\n", counts.c2 + counts.c3 + counts.c6);
    if (fflush(driver->out) != 0)
        return report_failed_write();
    return STATUS_OK;
}

/* At a limit the counts are shown unasked, as they are all that the run has to show. */
static void report_driven_counts(const Driver *driver, Counts counts, Status status) {
    StatsFormat format = driver->options->stats;
    if (!format && status == STATUS_LIMIT && watch_stop() != STOP_INTERRUPT &&
        driver->program->has_counts)
        format = STATS_TEXT;
    uint64_t size = driver->argument_count;
    for (size_t i = 0; i <= driver->argument_count; i++)
        size += driver->tables[i].size;
    stats_print(format, counts, size);
}

static Status drive_term(const Driver *driver, size_t term) {
    const Program *program = driver->program;
    driver->tables[0] = program->tables[term];
    Run run = {.engine = driver->open_engine(program, term, driver->tables + 1,
                                             driver->argument_count, &driver->engine_options),
               .options = &driver->engine_options,
               .has_counts = program->has_counts,
               .input = program->rest,
               .input_size = program->rest_size};
    if (!run.engine) {
        Status status = limits_report(ENGINE_OUT_OF_MEMORY, run.options);
        report_driven_counts(driver, (Counts){0}, status);
        return status;
    }
    bool sizing = chosen_format(driver->options) == FORMAT_SIZE;
    Status status = sizing ? drive_for_size(driver, &run) : drive_printer(driver, &run);
    if (status == STATUS_OK)
        status = run_verdict(&run);
    report_driven_counts(driver, run.engine->counts(run.engine), status);
    run.engine->close(run.engine);
    return status;
}

static Status drive_terms(Driver *driver) {
    const RunOptions *options = driver->options;
    Channel out, trace;
    driver->out = channel_open(&out, STDOUT_FILENO);
    driver->engine_options = limits_for_engine(&options->limits);
    driver->engine_options.input = options->io;
    driver->engine_options.trace = options->trace ? channel_open(&trace, STDERR_FILENO) : NULL;

    Status status = STATUS_OK;
    if (!driver->out || (options->trace && !driver->engine_options.trace))
        status = report_no_memory();
    watch_defer();
    for (size_t term = 0; status == STATUS_OK && term < driver->program->term_count; term++)
        status = drive_term(driver, term);
    if (driver->out)
        fclose(driver->out);
    if (driver->engine_options.trace)
        fclose(driver->engine_options.trace);
    watch_resume();
    return status;
}

Status drive(const Program *program, EngineOpener *open_engine, const RunOptions *options,
             char *const *arguments, size_t argument_count) {
    Status status = check_run_options(program, options);
    if (status != STATUS_OK)
        return status;
    if (!options->io)
        report_unused_rest(program->rest_size);
    Terms *owners = calloc(argument_count + 1, sizeof *owners);
    CodeTable *tables = calloc(argument_count + 1, sizeof *tables);
    if (owners && tables) {
        size_t count = 0;
        for (; count < argument_count; count++) {
            status = read_argument(arguments[count], &options->read, &owners[count]);
            if (status != STATUS_OK)
                break;
            tables[count + 1] = owners[count].tables[0];
        }
        if (status == STATUS_OK)
            status = drive_terms(&(Driver){.program = program,
                                           .open_engine = open_engine,
                                           .options = options,
                                           .tables = tables,
                                           .argument_count = count});
        while (count)
            terms_free(&owners[--count]);
    } else {
        status = report_no_memory();
    }
    free(owners);
    free(tables);
    return status;
}

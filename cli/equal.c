/* lamc equal: runs two terms side by side, and compares their normal forms as they come.
 * Meanwhile summaries try to decide the question without walking them. */
#include "base/os/clock.h"
#include "base/os/progress.h"
#include "base/os/stop.h"
#include "base/report.h"
#include "cli/command.h"
#include "cli/engines.h"
#include "driver/engine_run.h"
#include "driver/limits.h"
#include "driver/stats.h"
#include "frontend/equality.h"
#include "summary/equality_check.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A difference within the first pieces is shown with the text that leads up to it. */
enum { KEPT_PIECES = 4096, EXCERPT_BYTES = 67 };

/* Once summaries know that there is a difference, the search for its place has these limits. */
enum { SEARCHED_PIECES = 1 << 25, SEARCHED_SECONDS = 2 };

typedef struct {
    bool eta;
    Limits limits;
    SummarySettings summaries;
} EqualSettings;

/* How far summaries have come in deciding one pair of terms. */
typedef struct {
    EqualityCheck *check; /* NULL if there is none */
    CheckResult result;
    double asked_at; /* when the result was last asked for, and so when it came */
} CheckState;

typedef struct {
    PieceStream stream;
    CheckState *summaries;
    const CodeTable *table;
    EngineRun run;
    bool cut_short;
    uint64_t found; /* pieces so far */
    Piece batch[ENGINE_RUN_PIECES], kept[KEPT_PIECES];
} ComparedTerm;

/* Returns true if the pieces need not be compared any further. */
static bool summaries_have_decided(CheckState *summaries, uint64_t pieces) {
    static const double asking_seconds = 0.001; /* asking is a system call */
    double now = clock_seconds();
    if (summaries->result == CHECK_UNDECIDED && now - summaries->asked_at > asking_seconds) {
        summaries->result = equality_check_advance(summaries->check, false);
        summaries->asked_at = now;
    }
    if (summaries->result == CHECK_DIFFERENT)
        return pieces > SEARCHED_PIECES || now - summaries->asked_at > SEARCHED_SECONDS;
    return summaries->result == CHECK_EQUAL;
}

static bool refill(PieceStream *stream) {
    ComparedTerm *side = (ComparedTerm *)stream;
    size_t count = 0;
    while (!count && engine_run_goes_on(&side->run) &&
           !summaries_have_decided(side->summaries, side->found))
        count = engine_run_advance(&side->run, side->batch);
    for (size_t i = 0; i < count && side->found + i < KEPT_PIECES; i++)
        side->kept[side->found + i] = side->batch[i];
    side->found += count;
    side->cut_short = !count;
    stream->next = side->batch;
    stream->end = side->batch + count;
    return count > 0;
}

static uint64_t pieces_taken(const ComparedTerm *side) {
    return side->found - (uint64_t)(side->stream.end - side->stream.next);
}

static void describe(Piece piece) {
    if (piece.kind == PIECE_ABSTRACTION) {
        puts("an abstraction");
        return;
    }
    if (piece.kind == PIECE_CONSTANT)
        printf("the constant %s", piece.name);
    else
        printf("the variable of binder %" PRIu64, piece.level + 1);
    printf(" with %" PRIu32 " argument%s\n", piece.arity, piece.arity == 1 ? "" : "s");
}

/* Shows the last few characters of the normal form, up to and including the last piece taken. */
static Status show_excerpt(const ComparedTerm *side) {
    Printer *printer = printer_create(NULL, &(PrintOptions){.max_memory = SIZE_MAX});
    if (!printer)
        return report_no_memory();
    Status status = printer_begin(printer, side->table, 1);
    if (status == STATUS_OK)
        status = printer_write(printer, side->kept, (size_t)pieces_taken(side));
    if (status == STATUS_OK) {
        size_t size = 0;
        const char *text = printer_text(printer, &size);
        size -= size && text[size - 1] == '\n';
        size_t start = size > EXCERPT_BYTES ? size - EXCERPT_BYTES : 0;
        while (start < size && ((unsigned char)text[start] & 0xc0) == 0x80) /* inside a character */
            start++;
        printf("          %s%.*s\n", start ? "..." : "", (int)(size - start), text + start);
    }
    printer_close(printer);
    return status;
}

static Status show_difference(const ComparedTerm sides[2], const Difference *difference) {
    if (difference->nesting)
        printf("not equal: they first differ in an argument at depth %" PRIu64 "\n",
               difference->nesting);
    else
        puts("not equal: they first differ at the head");
    Status status = STATUS_OK;
    for (size_t i = 0; i < 2 && status == STATUS_OK; i++) {
        fputs(i ? "  second: " : "  first:  ", stdout);
        describe(difference->found[i]);
        if (pieces_taken(&sides[i]) <= KEPT_PIECES)
            status = show_excerpt(&sides[i]);
    }
    return status == STATUS_OK ? STATUS_NO : status;
}

static Status report_stop(const ComparedTerm *side) {
    Status status = engine_run_report(&side->run);
    if (stop_reason() != STOP_INTERRUPT)
        stats_print(STATS_TEXT, side->run.engine->counts(side->run.engine), side->table->size);
    return status;
}

static Status show_sizes(const EqualityCheck *check) {
    const char *sizes = equality_check_sizes(check), *space = strchr(sizes, ' ');
    printf("not equal: they first differ too far in to show where\n"
           "  first:  a normal form of %.*s nodes\n"
           "  second: a normal form of %s nodes\n",
           (int)(space - sizes), sizes, space + 1);
    return STATUS_NO;
}

/* The number is that of the pair, or 0 if it is the only one. */
static void show_number(size_t number) {
    if (number)
        printf("term %zu: ", number);
}

static Status show_equal(size_t number) {
    show_number(number);
    puts("equal");
    fflush(stdout);
    return STATUS_OK;
}

static Status decide(ComparedTerm sides[2], bool eta, size_t number) {
    const EngineOptions *options = sides[0].run.options;
    CheckState *summaries = sides[0].summaries;
    Difference difference;
    Equality result =
        equality_decide(&sides[0].stream, &sides[1].stream, eta, options->max_memory, &difference);
    const ComparedTerm *stopped = &sides[sides[1].cut_short];
    if (result == EQUALITY_OUT_OF_MEMORY || stopped->run.state == OUTCOME_OUT_OF_MEMORY)
        while (summaries->result == CHECK_UNDECIDED && !stop_requested())
            summaries->result = equality_check_advance(summaries->check, true);
    progress_hide();

    if (result == EQUALITY_EQUAL || summaries->result == CHECK_EQUAL)
        return show_equal(number);
    if (result == EQUALITY_DIFFERENT ||
        (summaries->result == CHECK_DIFFERENT && stop_reason() != STOP_INTERRUPT)) {
        show_number(number);
        return result == EQUALITY_DIFFERENT ? show_difference(sides, &difference)
                                            : show_sizes(summaries->check);
    }
    return result == EQUALITY_CUT_SHORT ? report_stop(stopped)
                                        : limits_report(OUTCOME_OUT_OF_MEMORY, options);
}

static CheckState open_check(const AppliedTerm applied[2], bool eta, const EngineOptions *options) {
    CheckState summaries = {0};
    if (options->summaries.mode != SUMMARIES_OFF)
        summaries.check = equality_check_open(applied, eta, options);
    summaries.result = summaries.check ? CHECK_UNDECIDED : CHECK_GAVE_UP;
    return summaries;
}

static Status compare_pair(const Terms terms[2], size_t index, bool eta,
                           const EngineOptions *options) {
    const AppliedTerm applied[2] = {{&terms[0].tables[index], .stopped = stop_requested},
                                    {&terms[1].tables[index], .stopped = stop_requested}};
    size_t number = terms[0].count > 1 ? index + 1 : 0;
    if (equality_of_tables(applied[0].table, applied[1].table))
        return show_equal(number);
    ComparedTerm *sides = malloc(2 * sizeof *sides);
    if (!sides)
        return report_no_memory();
    CheckState summaries = open_check(applied, eta, options);
    for (size_t i = 0; i < 2; i++)
        sides[i] = (ComparedTerm){.stream.refill = refill,
                                  .summaries = &summaries,
                                  .table = applied[i].table,
                                  .run = {.engine = engines_open(&applied[i], options, 0.5),
                                          .options = options,
                                          .has_counts = true}};
    Status status = sides[0].run.engine && sides[1].run.engine
                        ? decide(sides, eta, number)
                        : limits_report(OUTCOME_OUT_OF_MEMORY, options);
    for (size_t i = 0; i < 2; i++)
        if (sides[i].run.engine)
            sides[i].run.engine->close(sides[i].run.engine);
    equality_check_close(summaries.check);
    free(sides);
    return status;
}

static Status compare_files(const Terms terms[2], const EqualSettings *settings) {
    if (terms[0].count != terms[1].count)
        return report_failure(
            STATUS_TROUBLE,
            "terms are compared in pairs, but the first input has %zu and the second %zu",
            terms[0].count, terms[1].count);
    /* The two engines and the comparison share the memory. */
    EngineOptions options = limits_for_engine(&settings->limits);
    options.max_memory /= 3;
    options.summaries = settings->summaries;
    Status status = STATUS_OK;
    stop_defer();
    for (size_t i = 0; status == STATUS_OK && i < terms[0].count; i++)
        status = compare_pair(terms, i, settings->eta, &options);
    stop_resume();
    return status;
}

Status command_equal(int argc, char **argv) {
    static const Option equal_options[] = {
        {"--eta", NULL, OPTION_FLAG, 0, "count \\x.f x as equal to f"}, {0}};
    EqualSettings settings = {0};
    ReadOptions read;
    Usage usage = {.command = "lamc equal",
                   .summary =
                       "Tells whether two terms are beta-equal, or where their normal forms\n"
                       "first differ.",
                   .files = 2,
                   .groups = {{"Options", equal_options, &settings.eta},
                              {NULL, summary_mode_option, &settings.summaries},
                              {NULL, limit_options, &settings.limits},
                              command_input_group(&read)}};
    Operands operands;
    if (!options_parse(&usage, argc, argv, &operands))
        return operands.status;
    stop_set_deadline(settings.limits.timeout);
    Terms terms[2];
    Status status = command_read(operands.files[0], &read, &terms[0]);
    if (status != STATUS_OK)
        return status;
    status = command_read(operands.files[1], &read, &terms[1]);
    if (status == STATUS_OK) {
        status = compare_files(terms, &settings);
        terms_free(&terms[1]);
    }
    terms_free(&terms[0]);
    return status;
}

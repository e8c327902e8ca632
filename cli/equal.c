/* lamc equal: runs two terms side by side, and compares their normal forms as they come. */
#include "cli/command.h"
#include "cli/engines.h"
#include "frontend/equality.h"
#include "frontend/report.h"
#include "runtime/limits.h"
#include "runtime/progress.h"
#include "runtime/pump.h"
#include "runtime/stats.h"
#include "runtime/watch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A difference within the first pieces is shown with the text that leads up to it. */
enum { KEPT_PIECES = 4096, EXCERPT_BYTES = 68 };

typedef struct {
    PieceStream stream;
    const CodeTable *table;
    Run run;
    bool cut_short;
    uint64_t found; /* pieces so far */
    Piece batch[RUN_BATCH], kept[KEPT_PIECES];
} Side;

static bool refill(PieceStream *stream) {
    Side *side = (Side *)stream;
    size_t count = 0;
    while (!count && run_goes_on(&side->run))
        count = run_advance(&side->run, side->batch);
    for (size_t i = 0; i < count && side->found + i < KEPT_PIECES; i++)
        side->kept[side->found + i] = side->batch[i];
    side->found += count;
    side->cut_short = !count;
    stream->next = side->batch;
    stream->end = side->batch + count;
    return count > 0;
}

static uint64_t pieces_taken(const Side *side) {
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

/* The normal form up to and with the last piece taken, or the end of that. */
static Status show_excerpt(const Side *side) {
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    Printer *printer =
        out ? printer_open(out, FORMAT_NAMED, false, side->table, 1, SIZE_MAX) : NULL;
    Status status = printer ? printer_write(printer, side->kept, (size_t)pieces_taken(side))
                            : report_no_memory();
    if (printer && printer_close(printer) != STATUS_OK)
        status = STATUS_LIMIT;
    if (out && fclose(out) != 0)
        status = report_no_memory();
    if (status == STATUS_OK) {
        size_t start = size > EXCERPT_BYTES ? size - EXCERPT_BYTES : 0;
        while (((unsigned char)text[start] & 0xc0) == 0x80) /* inside a UTF-8 character */
            start++;
        printf("          %s%s", start ? "..." : "", text + start);
    }
    free(text);
    return status;
}

static Status show_difference(const Side sides[2], const Difference *difference) {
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

static Status report_stop(const Side *side) {
    Status status = run_verdict(&side->run);
    if (watch_stop() != STOP_INTERRUPT)
        stats_print(STATS_TEXT, side->run.engine->counts(side->run.engine), side->table->size);
    return status;
}

/* The number is that of the pair, or 0 if it is the only one. */
static Status decide(Side sides[2], bool eta, size_t number) {
    const EngineOptions *options = sides[0].run.options;
    Difference difference;
    Equality result =
        equality_decide(&sides[0].stream, &sides[1].stream, eta, options->max_memory, &difference);
    progress_hide();
    if (result == EQUALITY_OUT_OF_MEMORY)
        return limits_report(ENGINE_OUT_OF_MEMORY, options);
    if (result == EQUALITY_CUT_SHORT)
        return report_stop(&sides[sides[1].cut_short]);
    if (number)
        printf("term %zu: ", number);
    if (result == EQUALITY_DIFFERENT)
        return show_difference(sides, &difference);
    puts("equal");
    fflush(stdout);
    return STATUS_OK;
}

static Status compare_pair(const Terms terms[2], size_t index, bool eta,
                           const EngineOptions *options) {
    Side *sides = malloc(2 * sizeof *sides);
    if (!sides)
        return report_no_memory();
    for (size_t i = 0; i < 2; i++) {
        const CodeTable *table = &terms[i].tables[index];
        sides[i] = (Side){.stream.refill = refill,
                          .table = table,
                          .run = {.engine = engine_open(table, NULL, 0, options),
                                  .options = options,
                                  .has_counts = true}};
    }
    Status status = sides[0].run.engine && sides[1].run.engine
                        ? decide(sides, eta, terms[0].count > 1 ? index + 1 : 0)
                        : limits_report(ENGINE_OUT_OF_MEMORY, options);
    for (size_t i = 0; i < 2; i++)
        if (sides[i].run.engine)
            sides[i].run.engine->close(sides[i].run.engine);
    free(sides);
    return status;
}

static Status compare_files(const Terms terms[2], bool eta, const Limits *limits) {
    if (terms[0].count != terms[1].count)
        return report_failure(
            STATUS_TROUBLE,
            "terms are compared in pairs, but the first input has %zu and the second %zu",
            terms[0].count, terms[1].count);
    /* The two engines and the comparison share the memory. */
    EngineOptions options = limits_for_engine(limits);
    options.max_memory /= 3;
    Status status = STATUS_OK;
    watch_defer();
    for (size_t i = 0; status == STATUS_OK && i < terms[0].count; i++)
        status = compare_pair(terms, i, eta, &options);
    watch_resume();
    return status;
}

Status command_equal(int argc, char **argv) {
    static const Option equal_options[] = {
        {"--eta", NULL, OPTION_FLAG, 0, "count \\x.f x as equal to f"}, {0}};
    bool eta = false;
    Limits limits = {0};
    ReadOptions read;
    Usage usage = {.command = "lamc equal",
                   .summary =
                       "Tells whether two terms are beta-equal, or where their normal forms\n"
                       "first differ.",
                   .files = 2,
                   .groups = {{"Options", equal_options, &eta},
                              {NULL, limit_options, &limits},
                              command_input_group(&read)}};
    Operands operands;
    Status status = STATUS_OK;
    if (!options_parse(&usage, argc, argv, &operands, &status))
        return status;
    watch_deadline(limits.timeout);
    Terms terms[2];
    status = command_read(operands.files[0], &read, &terms[0]);
    if (status != STATUS_OK)
        return status;
    status = command_read(operands.files[1], &read, &terms[1]);
    if (status == STATUS_OK) {
        status = compare_files(terms, eta, &limits);
        terms_free(&terms[1]);
    }
    terms_free(&terms[0]);
    return status;
}

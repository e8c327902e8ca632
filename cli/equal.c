/* lamc equal: tells whether two terms are β-equal, or where their normal forms differ. */
#include "base/os/stop.h"
#include "base/report.h"
#include "cli/command.h"
#include "cli/engines.h"
#include "cli/equal/side_by_side.h"
#include "driver/stats.h"

#include <inttypes.h>
#include <string.h>

enum { EXCERPT_BYTES = 67 };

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
        if (pieces_taken(&sides[i]) <= SIDE_KEPT_PIECES)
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
static Status show_verdict(const ComparedPair *pair, size_t number) {
    if (pair->verdict == PAIR_CUT_SHORT)
        return report_stop(pair->stopped);
    if (pair->verdict == PAIR_OUT_OF_MEMORY)
        return limits_report(OUTCOME_OUT_OF_MEMORY, &pair->options);
    if (number)
        printf("term %zu: ", number);
    if (pair->verdict == PAIR_DIFFERENT)
        return show_difference(pair->sides, &pair->difference);
    if (pair->verdict == PAIR_DIFFERENT_FAR_IN)
        return show_sizes(pair->summaries.check);
    puts("equal");
    fflush(stdout);
    return STATUS_OK;
}

static Status compare_files(const Terms terms[2], const EqualSettings *settings) {
    if (terms[0].count != terms[1].count)
        return report_failure(
            STATUS_TROUBLE,
            "terms are compared in pairs, but the first input has %zu and the second %zu",
            terms[0].count, terms[1].count);
    Status status = STATUS_OK;
    stop_defer();
    for (size_t i = 0; status == STATUS_OK && i < terms[0].count; i++) {
        ComparedPair pair;
        side_by_side_compare(&pair, &terms[0].tables[i], &terms[1].tables[i], settings);
        status = show_verdict(&pair, terms[0].count > 1 ? i + 1 : 0);
        side_by_side_close(&pair);
    }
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

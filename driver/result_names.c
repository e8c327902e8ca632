/* Runs each definition, and compares its normal form with the result up to the first difference. */
#include "driver/result_names.h"

#include "base/os/clock.h"
#include "base/os/stop.h"
#include "frontend/equality.h"
#include "jit/jit.h"
#include "runtime/program.h"

#include <string.h>

enum { NAMING_MOST_PIECES = 1 << 22, NAMING_BATCH = 64 };

/* A definition may have no normal form. It is skipped once it yields no piece for this long. */
static const double naming_wait_seconds = 0.1;

void result_names_record(void *result, const Piece *pieces, size_t count) {
    NamedResult *kept = result;
    size_t total = kept->pieces.count + count;
    kept->too_long =
        kept->too_long || total > NAMING_MOST_PIECES || !ARRAY_RESERVE(kept->pieces, total);
    if (kept->too_long)
        return;
    memcpy(kept->pieces.items + kept->pieces.count, pieces, count * sizeof *pieces);
    kept->pieces.count = total;
}

/* \f.\x.f (f ... x) */
static bool pieces_are_numeral(const Piece *pieces, size_t count) {
    if (count < 3 || pieces[0].kind != PIECE_ABSTRACTION || pieces[1].kind != PIECE_ABSTRACTION)
        return false;
    for (size_t i = 2; i < count - 1; i++)
        if (!piece_is_variable(pieces[i], 0, 1))
            return false;
    return piece_is_variable(pieces[count - 1], 1, 0);
}

typedef struct {
    PieceStream stream;
    Engine *engine;
    Outcome state;
    Piece batch[NAMING_BATCH];
} NameCandidate;

static bool refill_candidate(PieceStream *stream) {
    NameCandidate *candidate = (NameCandidate *)stream;
    double last_moment = clock_seconds() + naming_wait_seconds;
    size_t count = 0;
    while (!count && candidate->state == OUTCOME_RUNNING && !stop_requested() &&
           clock_seconds() < last_moment)
        candidate->state =
            candidate->engine->advance(candidate->engine, candidate->batch, NAMING_BATCH, &count);
    stream->next = candidate->batch;
    stream->end = candidate->batch + count;
    return count > 0;
}

static Equality compare_with_result(const CodeTable *table, const NamedResult *result,
                                    size_t max_memory) {
    EngineOptions options = {.max_memory = max_memory};
    NameCandidate candidate = {.stream.refill = refill_candidate,
                               .engine = jit_open_table(table, NULL, 0, &options)};
    if (!candidate.engine)
        return EQUALITY_OUT_OF_MEMORY;
    const Piece *pieces = result->pieces.items;
    PieceStream kept = {pieces, pieces + result->pieces.count, NULL};
    Difference difference;
    Equality equality = equality_decide(&kept, &candidate.stream, false, max_memory, &difference);
    candidate.engine->close(candidate.engine);
    return equality;
}

void result_names_write(FILE *out, const NamedResult *result, Session *session, size_t max_memory) {
    if (result->too_long)
        return;
    const char *separator = "  -- ";
    if (pieces_are_numeral(result->pieces.items, result->pieces.count)) {
        fprintf(out, "%s%zu", separator, result->pieces.count - 3);
        separator = ", ";
    }
    for (size_t i = 0; i < session_name_count(session) && !stop_requested(); i++) {
        Terms terms;
        if ((result->too_slow && result->too_slow[i]) ||
            session_definition(session, i, &terms) != STATUS_OK)
            continue;
        Equality equality = compare_with_result(terms.tables, result, max_memory);
        if (result->too_slow)
            result->too_slow[i] = equality == EQUALITY_CUT_SHORT;
        if (equality == EQUALITY_EQUAL) {
            fprintf(out, "%s%s", separator, session_name(session, i));
            separator = ", ";
        }
        terms_free(&terms);
    }
}

/* A definition is run only until it differs from the result, and a little further. The hash of the
 * pieces found is kept, which rules the definition out for most later results with no run at all.
 * A name is given only after every piece has been compared. The definitions are run together by
 * frontend/evaluator.h, and one that takes long there gets an engine. */
#include "driver/result_names.h"

#include "base/os/clock.h"
#include "base/os/stop.h"
#include "frontend/definitions.h"
#include "frontend/evaluator.h"
#include "jit/jit.h"

#include <string.h>

enum { NAMING_MOST_PIECES = 1 << 22, NAMING_BATCH = 64 };

/* The evaluator's steps for one definition: a fixed number, and some for each piece of the result.
 * Once it has run out on many definitions, the others get only the latter and NAMING_LEAST_FUEL. */
enum { NAMING_FUEL = 200000, NAMING_LEAST_FUEL = 2000, NAMING_FUEL_EACH = 16 };
enum { NAMING_MOST_FUEL = 1 << 22, NAMING_MOST_EXHAUSTED = 64 };

/* A definition may have no normal form. It is skipped once it yields no piece for this long, and
 * one result waits for only so many. */
static const double naming_wait_seconds = 0.1;
enum { NAMING_MOST_WAITS = 20 };

void result_names_begin(NamedResult *result) {
    ARRAY_FREE(result->pieces);
    result->too_long = false;
}

void result_names_free(NamedResult *result) {
    ARRAY_FREE(result->pieces);
    ARRAY_FREE(result->known);
}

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

static bool pieces_are_alike(Piece first, Piece second) {
    if (first.kind != second.kind || first.kind == PIECE_ABSTRACTION)
        return first.kind == second.kind;
    return first.arity == second.arity &&
           (first.kind == PIECE_CONSTANT ? strcmp(first.name, second.name) == 0
                                         : first.level == second.level);
}

static uint64_t hash_with_piece(uint64_t hash, Piece piece) {
    uint64_t value = piece.kind == PIECE_VARIABLE ? piece.level + 1 : 0;
    if (piece.kind == PIECE_CONSTANT)
        for (const char *text = piece.name; *text; text++)
            value = value * 257 + (unsigned char)*text;
    if (piece.kind != PIECE_ABSTRACTION)
        value += (uint64_t)piece.arity << 32;
    hash = (hash + value + 1) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 32;
}

/* The comparison of one definition with the result. */
typedef struct {
    const NamedResult *result;
    KnownPrefix found;
    size_t agreed; /* how many of the first pieces are the result's */
} NameTrial;

static bool trial_has_differed(const NameTrial *trial) {
    return trial->agreed < trial->found.length;
}

static bool trial_has_matched(const NameTrial *trial) {
    return trial->agreed == trial->result->pieces.count;
}

/* Returns whether more pieces are wanted. Going twice as far as the difference keeps results that
 * grow little by little from running the definition each time. */
static bool trial_take(NameTrial *trial, Piece piece) {
    if (!trial_has_differed(trial))
        trial->agreed += pieces_are_alike(piece, trial->result->pieces.items[trial->agreed]);
    trial->found.hash = hash_with_piece(trial->found.hash, piece);
    trial->found.length++;
    return !trial_has_matched(trial) && trial->found.length < 2 * trial->agreed + NAMING_BATCH;
}

/* Returns false if the engine has fallen silent. */
static bool trial_run_engine(NameTrial *trial, const CodeTable *table, size_t max_memory) {
    EngineOptions options = {.max_memory = max_memory};
    Engine *engine = jit_open_table(table, NULL, 0, &options);
    if (!engine)
        return true;
    Outcome state = OUTCOME_RUNNING;
    bool wanted = true, silent = false;
    double last_moment = clock_seconds() + naming_wait_seconds;
    while (wanted && !silent && state == OUTCOME_RUNNING && !stop_requested()) {
        Piece batch[NAMING_BATCH];
        size_t count = 0;
        state = engine->advance(engine, batch, NAMING_BATCH, &count);
        for (size_t i = 0; i < count && wanted; i++)
            wanted = trial_take(trial, batch[i]);
        wanted &= count > 0 || !trial_has_differed(trial);
        if (count > 0)
            last_moment = clock_seconds() + naming_wait_seconds;
        silent = wanted && state == OUTCOME_RUNNING && clock_seconds() > last_moment;
    }
    engine->close(engine);
    return !silent && state != OUTCOME_OUT_OF_MEMORY;
}

typedef struct {
    NamedResult *result;
    Session *session;
    Evaluator evaluator;
    unsigned exhausted, waits;
} NameSearch;

static bool search_matches(NameSearch *search, size_t index, Position term) {
    KnownPrefix *known = &search->result->known.items[index];
    const NameTrial blank = {search->result, .found.number = known->number};
    NameTrial trial = blank;
    Evaluator *evaluator = &search->evaluator;
    if (term && !known->needs_engine) {
        uint64_t fuel =
            NAMING_FUEL_EACH * (uint64_t)search->result->pieces.count +
            (search->exhausted < NAMING_MOST_EXHAUSTED ? NAMING_FUEL : NAMING_LEAST_FUEL);
        evaluator->fuel = fuel < NAMING_MOST_FUEL ? fuel : NAMING_MOST_FUEL;
        evaluator_start(evaluator, term);
        for (Piece piece; evaluator_next(evaluator, &piece) && trial_take(&trial, piece);)
            continue;
        search->exhausted += evaluator->fuel == 0;
    }
    if (!trial_has_matched(&trial) && !trial_has_differed(&trial)) {
        Terms terms;
        known->needs_engine = true;
        if (search->waits == NAMING_MOST_WAITS ||
            session_definition(search->session, index, &terms) != STATUS_OK)
            return false;
        trial = blank;
        trial.found.needs_engine = true;
        trial.found.too_slow = !trial_run_engine(&trial, terms.tables, evaluator->budget->cap);
        search->waits += trial.found.too_slow;
        terms_free(&terms);
    }
    *known = trial.found;
    return trial_has_matched(&trial);
}

/* Lists the names that what is known does not rule out, and returns their number. */
static size_t list_candidate_names(NamedResult *result, const Session *session,
                                   size_t *candidates) {
    size_t length = result->pieces.count, count = 0;
    uint64_t *hashes = calloc(length + 1, sizeof *hashes);
    for (size_t i = 0; hashes && i < length; i++)
        hashes[i + 1] = hash_with_piece(hashes[i], result->pieces.items[i]);
    for (size_t i = 0; hashes && i < result->known.count; i++) {
        KnownPrefix *known = &result->known.items[i];
        if (known->number != session_definition_number(session, i) + 1)
            *known = (KnownPrefix){.number = session_definition_number(session, i) + 1};
        if (!known->too_slow && known->length <= length && known->hash == hashes[known->length])
            candidates[count++] = i;
    }
    free(hashes);
    return count;
}

static void write_name(FILE *out, const char *name, const char *shown, const char **separator) {
    if (shown && strcmp(name, shown) == 0)
        return;
    fprintf(out, "%s%s", *separator, name);
    *separator = ", ";
}

void result_names_write(FILE *out, NamedResult *result, Session *session, const char *shown,
                        size_t max_memory) {
    if (result->too_long || result->pieces.count == 0)
        return;
    const char *separator = "  -- ";
    if (pieces_are_numeral(result->pieces.items, result->pieces.count)) {
        char number[sizeof "18446744073709551615"];
        snprintf(number, sizeof number, "%zu", result->pieces.count - 3);
        write_name(out, number, shown, &separator);
    }
    size_t *candidates = calloc(session_name_count(session) + 1, sizeof *candidates);
    size_t count = candidates && ARRAY_EXTEND(result->known, session_name_count(session))
                       ? list_candidate_names(result, session, candidates)
                       : 0;
    Terms terms;
    if (count > 0 && session_list(session, candidates, count, &terms) == STATUS_OK) {
        Budget budget = {.cap = max_memory, .stopped = stop_requested};
        NameSearch search = {result, session, .evaluator = {terms.tables, .budget = &budget}};
        ListedDefinition listed = {0};
        for (size_t i = 0; !stop_requested() && definitions_next(terms.tables, &listed); i++)
            if (search_matches(&search, candidates[i], listed.term))
                write_name(out, session_name(session, candidates[i]), shown, &separator);
        evaluator_free(&search.evaluator);
        terms_free(&terms);
    }
    free(candidates);
}

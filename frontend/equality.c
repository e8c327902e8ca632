/* Walks two normal forms in step. Under eta, where one has fewer abstractions it is expanded on
 * the fly: it gets the binders that it lacks, and their variables as its last arguments. To be
 * compared with \f.\x.f x, for instance, \f.f is read as if it had the binder x and the argument
 * x. An added binder shifts the levels of the binders inside it. */
#include "frontend/equality.h"

#include "base/array.h"

enum { NEITHER_SIDE = 2, SHORT_CHAIN = 8 };

/* The binders of a stream from the level `from` on have `added` added binders outside them. */
typedef struct {
    uint64_t from, added;
} LevelShift;

/* A place among the arguments of a pair of equal heads. */
typedef struct {
    uint64_t binders, nesting; /* around the arguments, in the expanded terms */
    size_t shift_counts[2];
    uint32_t remaining;  /* arguments, counting the current one */
    uint32_t added;      /* how many of the last arguments one side has by expansion only */
    unsigned short_side; /* that side */
} PairedPlace;

typedef struct {
    PieceStream *streams[2];
    ARRAY(LevelShift) shifts[2];
    ARRAY(PairedPlace) places; /* those that have arguments to come back to */
    size_t max_memory;
} StreamComparison;

static uint64_t binders_added_before(const StreamComparison *comparison, unsigned side,
                                     uint64_t level) {
    const LevelShift *shifts = comparison->shifts[side].items;
    size_t low = 0, high = comparison->shifts[side].count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (shifts[middle].from <= level)
            low = middle + 1;
        else
            high = middle;
    }
    return low ? shifts[low - 1].added : 0;
}

static inline bool take_expanded_piece(StreamComparison *comparison, unsigned side, Piece *piece) {
    PieceStream *stream = comparison->streams[side];
    if (stream->next == stream->end && !(stream->refill && stream->refill(stream)))
        return false;
    *piece = *stream->next++;
    if (comparison->shifts[side].count && piece->kind == PIECE_VARIABLE)
        piece->level += binders_added_before(comparison, side, piece->level);
    return true;
}

static inline bool heads_are_equal(Piece a, Piece b) {
    return a.kind == b.kind && a.arity == b.arity &&
           (a.kind == PIECE_CONSTANT ? strcmp(a.name, b.name) == 0 : a.level == b.level);
}

/* The arrays may fill only half of the memory, as one may double when it grows. */
static bool comparison_fits(const StreamComparison *comparison) {
    size_t shifts = comparison->shifts[0].count + comparison->shifts[1].count;
    return comparison->places.count * sizeof(PairedPlace) + shifts * sizeof(LevelShift) <=
           comparison->max_memory / 2;
}

/* One of the pieces is an abstraction and the other a head. Reads on to the first one's head, and
 * expands the other to as many binders. The place is that of the heads' arguments. */
static Equality expand_short_side(StreamComparison *comparison, Piece pieces[2],
                                  PairedPlace *place) {
    unsigned side = pieces[0].kind == PIECE_ABSTRACTION, other = 1 - side;
    uint64_t added = 0;
    for (; pieces[other].kind == PIECE_ABSTRACTION; added++)
        if (!take_expanded_piece(comparison, other, &pieces[other]))
            return EQUALITY_CUT_SHORT;
    if (added > UINT32_MAX - pieces[side].arity)
        return EQUALITY_DIFFERENT;

    uint64_t before = binders_added_before(comparison, side, UINT64_MAX);
    if (!comparison_fits(comparison) ||
        !ARRAY_PUSH(comparison->shifts[side],
                    (LevelShift){place->binders - before, before + added}))
        return EQUALITY_OUT_OF_MEMORY;
    place->shift_counts[side]++;
    place->binders += added;
    place->added = (uint32_t)added;
    place->short_side = side;
    pieces[side].arity += (uint32_t)added;
    return EQUALITY_EQUAL;
}

/* Takes the abstractions and heads of the current argument, and moves the place inside them. */
static inline Equality compare_heads(StreamComparison *comparison, bool eta, Piece pieces[2],
                                     PairedPlace *place) {
    unsigned synthesized = place->remaining <= place->added ? place->short_side : NEITHER_SIDE;
    for (;; place->binders++) {
        for (unsigned side = 0; side < 2; side++)
            if (side == synthesized)
                pieces[side] =
                    (Piece){.kind = PIECE_VARIABLE, .level = place->binders - place->remaining};
            else if (!take_expanded_piece(comparison, side, &pieces[side]))
                return EQUALITY_CUT_SHORT;
        if (pieces[0].kind != PIECE_ABSTRACTION || pieces[1].kind != PIECE_ABSTRACTION)
            break;
    }
    place->added = 0;
    if (eta && (pieces[0].kind == PIECE_ABSTRACTION || pieces[1].kind == PIECE_ABSTRACTION)) {
        Equality expanded = expand_short_side(comparison, pieces, place);
        if (expanded != EQUALITY_EQUAL)
            return expanded;
    }
    return heads_are_equal(pieces[0], pieces[1]) ? EQUALITY_EQUAL : EQUALITY_DIFFERENT;
}

/* The arity and the kind as one word, which is one load. */
static inline uint64_t piece_shape(const Piece *piece) {
    return piece->arity | (uint64_t)(uint32_t)piece->kind << 32;
}

static inline bool same_piece_bytes(const void *a, const void *b, size_t count) {
    return memcmp(a, b, count * sizeof(Piece)) == 0;
}

/* Skips the chain f (f (g ... that both buffers begin with, and returns its length. Such a chain
 * leaves no argument to come back to, and is most of a long normal form. */
static inline size_t skip_common_chain(PieceStream *first, PieceStream *second) {
    const Piece *a = first->next, *b = second->next;
    size_t most = (size_t)(first->end - a < second->end - b ? first->end - a : second->end - b);
    const uint64_t link = piece_shape(&(Piece){.arity = 1, .kind = PIECE_VARIABLE});
    size_t count = 0;
    /* Within a numeral, both hold one piece over and over. */
    if (most > SHORT_CHAIN && piece_shape(a) == link && piece_shape(a + SHORT_CHAIN) == link &&
        same_piece_bytes(a, a + 1, most - 1) && same_piece_bytes(a, b, most))
        count = most;
    while (count < most && piece_shape(a + count) == link && piece_shape(b + count) == link &&
           a[count].level == b[count].level)
        count++;
    first->next += count;
    second->next += count;
    return count;
}

static Equality compare_streams(StreamComparison *comparison, bool eta, Difference *difference) {
    PairedPlace place = {.remaining = 1};
    for (;;) {
        Piece pieces[2];
        Equality result = compare_heads(comparison, eta, pieces, &place);
        if (result == EQUALITY_DIFFERENT)
            *difference = (Difference){place.nesting, {pieces[0], pieces[1]}};
        if (result != EQUALITY_EQUAL)
            return result;

        if (pieces[0].arity) {
            place.remaining = pieces[0].arity;
            place.nesting++;
            if (place.remaining == 1 && !comparison->shifts[0].count &&
                !comparison->shifts[1].count)
                place.nesting += skip_common_chain(comparison->streams[0], comparison->streams[1]);
        } else if (comparison->places.count) {
            place = ARRAY_POP(comparison->places);
            place.remaining--;
            comparison->shifts[0].count = place.shift_counts[0];
            comparison->shifts[1].count = place.shift_counts[1];
        } else {
            return EQUALITY_EQUAL;
        }
        if (place.remaining > 1 &&
            !(comparison_fits(comparison) && ARRAY_PUSH(comparison->places, place)))
            return EQUALITY_OUT_OF_MEMORY;
    }
}

Equality equality_decide(PieceStream *first, PieceStream *second, bool eta, size_t max_memory,
                         Difference *difference) {
    StreamComparison comparison = {.streams = {first, second}, .max_memory = max_memory};
    Equality result = compare_streams(&comparison, eta, difference);
    ARRAY_FREE(comparison.shifts[0]);
    ARRAY_FREE(comparison.shifts[1]);
    ARRAY_FREE(comparison.places);
    return result;
}

bool equality_of_tables(const CodeTable *first, const CodeTable *second) {
    if (first->size != second->size)
        return false;
    for (Position at = 0; at < first->size; at++) {
        CodeKind kind = code_kind(first, at);
        uint32_t a = code_link(first, at), b = code_link(second, at);
        if (kind != code_kind(second, at) ||
            (kind == CODE_CONSTANT ? strcmp(first->names[a], second->names[b]) != 0
                                   : kind != CODE_ABSTRACTION && a != b))
            return false;
    }
    return true;
}

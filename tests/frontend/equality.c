/* Streaming equality on seeded random normal forms. Each is eta-expanded at random in two ways, so
 * that the answer is known. */
#include "frontend/equality.h"
#include "base/array.h"
#include "tests/support/tap.h"

enum { ROUNDS = 20000, MAX_BINDERS = 64, CHAIN = 1000000 };

typedef ARRAY(Piece) Pieces;

/* One normal form, drawn from the first seed and expanded by the second. */
typedef struct {
    uint64_t shape, expansion;
    uint64_t levels[MAX_BINDERS]; /* of its own binders, among the added ones */
    unsigned heads, altered;      /* the head with this number becomes a constant */
    Pieces pieces;
} Sample;

static uint32_t draw(uint64_t *seed, uint32_t bound) {
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*seed >> 33) % bound;
}

static void add(Sample *sample, Piece piece) {
    if (!ARRAY_PUSH(sample->pieces, piece))
        abort();
}

static uint32_t add_binders(Sample *sample, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        add(sample, (Piece){.kind = PIECE_ABSTRACTION, .name = "x"});
    return count;
}

static uint32_t expand(Sample *sample, unsigned fuel) {
    return add_binders(
        sample, fuel && draw(&sample->expansion, 3) == 0 ? 1 + draw(&sample->expansion, 2) : 0);
}

/* NOLINTNEXTLINE(misc-no-recursion): bounded by the fuel */
static void add_expanded_variables(Sample *sample, uint64_t first, uint32_t count, unsigned fuel) {
    for (uint32_t i = 0; i < count; i++) {
        uint32_t added = expand(sample, fuel);
        add(sample, (Piece){.kind = PIECE_VARIABLE, .level = first + i, .arity = added});
        add_expanded_variables(sample, first + count, added, fuel / 2);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): bounded by the fuel */
static void add_term(Sample *sample, uint32_t own, uint64_t level, unsigned fuel) {
    for (uint32_t i = add_binders(sample, !own + draw(&sample->shape, 3)); i > 0; i--)
        sample->levels[own++] = level++;
    uint32_t arity = fuel ? draw(&sample->shape, 4) : 0, added = expand(sample, 1);
    Piece head = {.kind = PIECE_VARIABLE, .level = sample->levels[draw(&sample->shape, own)]};
    if (++sample->heads == sample->altered)
        head = (Piece){.kind = PIECE_CONSTANT, .name = "altered"};
    head.arity = arity + added;
    add(sample, head);
    for (uint32_t i = 0; i < arity; i++)
        add_term(sample, own, level + added, fuel - 1);
    add_expanded_variables(sample, level, added, 2);
}

/* It hands out one piece at a time. */
typedef struct {
    PieceStream stream;
    const Piece *last;
} Trickle;

static bool trickle(PieceStream *stream) {
    if (stream->end == ((Trickle *)stream)->last)
        return false;
    stream->end++;
    return true;
}

static Equality decide(const Pieces *a, const Pieces *b, bool eta, size_t max_memory) {
    Trickle first = {{a->items, a->items, trickle}, a->items + a->count};
    Trickle second = {{b->items, b->items, trickle}, b->items + b->count};
    Difference difference;
    Equality result = equality_decide(&first.stream, &second.stream, eta, max_memory, &difference);
    bool used_up = first.stream.next == first.last && second.stream.next == second.last;
    return result == EQUALITY_EQUAL && !used_up ? EQUALITY_CUT_SHORT : result;
}

static bool same_pieces(const Pieces *a, const Pieces *b) {
    for (size_t i = 0; i < a->count && a->count == b->count; i++) {
        Piece x = a->items[i], y = b->items[i];
        if (x.kind != y.kind || x.arity != y.arity ||
            (x.kind == PIECE_VARIABLE && x.level != y.level))
            return false;
    }
    return a->count == b->count;
}

static void test_random_terms(void) {
    unsigned eta_equal = 0, eta_different = 0, beta_right = 0, beta_equal = 0;
    for (uint64_t round = 0; round < ROUNDS; round++) {
        Sample a = {.shape = round, .expansion = 3 * round}, b = a;
        b.expansion++;
        Sample altered = b;
        add_term(&a, 0, 0, 3);
        add_term(&b, 0, 0, 3);
        altered.altered = 1 + (unsigned)(round % a.heads);
        add_term(&altered, 0, 0, 3);

        eta_equal += decide(&a.pieces, &b.pieces, true, SIZE_MAX) == EQUALITY_EQUAL;
        eta_different += decide(&a.pieces, &altered.pieces, true, SIZE_MAX) == EQUALITY_DIFFERENT;
        bool same = same_pieces(&a.pieces, &b.pieces);
        beta_equal += same;
        beta_right += decide(&a.pieces, &b.pieces, false, SIZE_MAX) ==
                      (same ? EQUALITY_EQUAL : EQUALITY_DIFFERENT);
        ARRAY_FREE(a.pieces);
        ARRAY_FREE(b.pieces);
        ARRAY_FREE(altered.pieces);
    }
    tap_equal_number(eta_equal, ROUNDS, "two expansions of one term are eta-equal");
    tap_equal_number(eta_different, ROUNDS, "unless one head is altered");
    tap_equal_number(beta_right, ROUNDS, "without eta they are equal only if they are the same");
    tap_ok(beta_equal > ROUNDS / 50 && beta_equal < ROUNDS / 2, "and both answers came up");
}

/* \f.f (f ... f), where each f has so many arguments and the chain goes on in the first. */
static Pieces chain(uint32_t arity) {
    Sample sample = {0};
    add_binders(&sample, 1);
    for (size_t i = 0; i <= (size_t)CHAIN * arity; i++)
        add(&sample, (Piece){.kind = PIECE_VARIABLE, .arity = i < CHAIN ? arity : 0});
    return sample.pieces;
}

static void test_chains(void) {
    Pieces right = chain(1), left = chain(2);
    tap_ok(decide(&right, &right, true, 0) == EQUALITY_EQUAL, "a chain takes no memory");
    tap_ok(decide(&left, &left, true, SIZE_MAX) == EQUALITY_EQUAL, "owed arguments may pile up");
    tap_ok(decide(&left, &left, true, 4096) == EQUALITY_OUT_OF_MEMORY, "but only up to the cap");
    right.count--;
    tap_ok(decide(&right, &right, false, 0) == EQUALITY_CUT_SHORT, "a stream that ends early");
    ARRAY_FREE(right);
    ARRAY_FREE(left);
}

int main(void) {
    test_random_terms();
    test_chains();
    return tap_done();
}

/* Makes each allocation fail in turn, from a run's ARGs to its printer, in equality, and in the
 * search for loops. */
#include "cli/engines.h"
#include "frontend/equality.h"
#include "reference/loops.h"
#include "tests/support/failing.h" /* __wrap_malloc, __wrap_calloc, __wrap_realloc */

#include <fcntl.h>
#include <unistd.h>

/* It copies the empty input, so that nothing is printed. */
static Status run_with_arguments(void) {
    static const char text[] = "\\a b input. a b input";
    char identity[] = "\\x.x", two[] = "2";
    Terms terms;
    Status status = read_text("test", text, strlen(text), &(ReadOptions){0}, &terms);
    if (status != STATUS_OK)
        return status;
    status = engines_drive(&reference_engine, &terms, &(RunOptions){.io = INPUT_BYTES},
                           (char *[]){two, identity}, 2);
    terms_free(&terms);
    return status;
}

/* \f y.f (\z.f (...) z) y against \f.f (f (f ...)), which needs all that equality keeps. */
static Status compare_expanded(void) {
    enum { DEPTH = 100 };
    Piece expanded[3 * DEPTH + 1], plain[DEPTH + 1] = {{.kind = PIECE_ABSTRACTION}};
    expanded[0] = plain[0];
    for (uint32_t i = 0; i < DEPTH; i++) {
        plain[1 + i] = (Piece){.kind = PIECE_VARIABLE, .arity = i < DEPTH - 1};
        expanded[1 + 2 * i] = plain[0];
        expanded[2 + 2 * i] = (Piece){.kind = PIECE_VARIABLE, .arity = plain[1 + i].arity + 1};
        expanded[3 * DEPTH - i] = (Piece){.kind = PIECE_VARIABLE, .level = i + 1};
    }
    PieceStream first = {expanded, expanded + 3 * DEPTH + 1, NULL};
    PieceStream second = {plain, plain + DEPTH + 1, NULL};
    Difference difference;
    Equality result = equality_decide(&first, &second, true, SIZE_MAX, &difference);
    return result == EQUALITY_EQUAL           ? STATUS_OK
           : result == EQUALITY_OUT_OF_MEMORY ? STATUS_LIMIT
                                              : STATUS_NO;
}

/* Without memory the search may give up, but it gives no other answer. */
static bool prove_despite_failures(const char *text, LoopKind expected) {
    Terms terms;
    if (read_text("test", text, strlen(text), &(ReadOptions){0}, &terms) != STATUS_OK)
        return false;
    Loop loop;
    bool sound = true, reached = true;
    for (size_t failure = 1; reached; failure++) {
        loops_find(terms.tables, 1, 0, &loop); /* which gives back what the search has kept */
        countdown = failure;
        loops_find(terms.tables, 1, 3000, &loop);
        reached = countdown == 0;
        countdown = 0;
        sound &= loop.kind == expected || (reached && loop.kind == LOOP_UNKNOWN);
    }
    terms_free(&terms);
    return sound;
}

int main(void) {
    if (dup2(open("/dev/null", O_RDONLY), STDIN_FILENO) < 0)
        abort();
    fail_each(run_with_arguments, "a run with ARGs and input");
    fail_each(compare_expanded, "equality up to eta");
    tap_ok(prove_despite_failures("(\\a.a a) (\\a b.a a (b b))", LOOP_SILENT), "a loop");
    tap_ok(prove_despite_failures("\\f.f (2 3) (3 2)", LOOP_NONE), "a term that halts");
    return tap_done();
}

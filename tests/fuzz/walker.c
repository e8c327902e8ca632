/* Fuzzes the tiers against the interpreter: the same pieces, counts and verdict. */
#include "base/array.h"
#include "jit/jit.h"
#include "reference/interpreter.h"
#include "runtime/program.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { STEP_LIMIT = 4000, BATCH = 64, MOST_BYTES = 600, MEMORY = 8 << 20 };

static const char *const names[] = {"x", "y", "z"};

typedef struct {
    CodeNode nodes[2 * MOST_BYTES + 2];
    uint32_t size;
} Nodes;

/* Any bytes are a term: each is a node, and the missing arguments are variables. */
static void decode_term(const uint8_t *data, size_t size, Nodes *term) {
    struct {
        Position application;
        uint32_t depth;
    } owed[MOST_BYTES];
    Position binders[MOST_BYTES];
    uint32_t waiting = 0, depth = 0;
    for (term->size = 0;;) {
        Position p = term->size++;
        uint32_t byte = p < size ? data[p] : 0, choice = byte >> 2;
        if ((byte & 3) == 1) {
            term->nodes[p] = code_node(CODE_ABSTRACTION, choice % 2);
            binders[depth++] = p;
        } else if ((byte & 3) == 2) {
            owed[waiting].application = p;
            owed[waiting++].depth = depth;
        } else {
            term->nodes[p] = depth && byte != UINT8_MAX
                                 ? code_node(CODE_VARIABLE, binders[depth - 1 - choice % depth])
                                 : code_node(CODE_CONSTANT, 2);
            if (!waiting)
                return;
            depth = owed[--waiting].depth;
            term->nodes[owed[waiting].application] = code_node(CODE_APPLICATION, p + 1);
        }
    }
}

static void require(bool holds) {
    if (!holds)
        abort();
}

typedef ARRAY(Piece) Pieces;

static Piece *more_room(Pieces *pieces) {
    require(ARRAY_RESERVE(*pieces, pieces->count + BATCH));
    return pieces->items + pieces->count;
}

static void compare_runs(Interpreter *interpreter, Engine *walker) {
    Pieces expected = {0}, found = {0};
    Outcome verdict = OUTCOME_RUNNING;
    Outcome state = OUTCOME_RUNNING;
    for (size_t count = 0; verdict == OUTCOME_RUNNING; expected.count += count)
        verdict = interpreter_run(interpreter, more_room(&expected), BATCH, &count, NULL);
    for (size_t count = 0; state == OUTCOME_RUNNING; found.count += count)
        state = walker->advance(walker, more_room(&found), BATCH, &count);

    require(state == verdict && state != OUTCOME_OUT_OF_MEMORY);
    require(state != OUTCOME_FINISHED || found.count == expected.count);
    for (size_t i = 0; i < found.count && i < expected.count; i++)
        require(found.items[i].kind == expected.items[i].kind &&
                found.items[i].level == expected.items[i].level &&
                found.items[i].arity == expected.items[i].arity);
    Counts counts = walker->counts(walker);
    for (Transition kind = TRANSITION_M; state == OUTCOME_FINISHED && kind <= TRANSITION_C6; kind++)
        require(*counts_field(&counts, kind) == interpreter_count(interpreter, kind));
    ARRAY_FREE(expected);
    ARRAY_FREE(found);
}

/* The first byte chooses whether the collector runs at every chance, and when the tier changes. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size || size > MOST_BYTES)
        return 0;
    setenv("LAMC_GC_STRESS", data[0] & 1 ? "1" : "0", true);
    char after[8] = "never";
    if (data[0] & 2)
        snprintf(after, sizeof after, "%d", data[0] >> 2);
    setenv("LAMC_JIT_AFTER", after, true);
    Nodes term;
    decode_term(data + 1, size - 1, &term);
    CodeTable table = {term.nodes, term.size, names, sizeof names / sizeof *names};
    Interpreter *interpreter = interpreter_open(&table, STEP_LIMIT, SIZE_MAX);
    EngineOptions options = {.limit_steps = true, .max_steps = STEP_LIMIT, .max_memory = MEMORY};
    Engine *walker = jit_open_table(&table, NULL, 0, &options);
    require(interpreter && walker);
    compare_runs(interpreter, walker);
    walker->close(walker);
    interpreter_close(interpreter);
    return 0;
}

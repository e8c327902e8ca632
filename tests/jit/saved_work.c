/* Each way of making a long run faster does save the work that it is meant to save. Other tests
 * check the results. */
#include "codegen/lower/labels/path.h"
#include "codegen/native.h"
#include "frontend/read.h"
#include "jit/jit.h"
#include "runtime/heap/collector.h"
#include "runtime/heap/compactor.h"
#include "runtime/machine.h"
#include "tests/support/tap.h"

void __real_path_drop_update_frame(Path *path);
void __wrap_path_drop_update_frame(Path *path);
bool __real_compactor_run(Storage *storage, bool must_slide);
bool __wrap_compactor_run(Storage *storage, bool must_slide);
bool __real_collector_run(Storage *storage);
bool __wrap_collector_run(Storage *storage);

typedef struct {
    uint64_t underflows, backtracks; /* that the runtime has made */
    uint64_t dropped_frames;         /* on the paths of hot labels */
    uint64_t slid, left_in_place;    /* major collections */
    uint64_t hidden, deepest;       /* the most hidden arguments, and the most words on the stack */
    uint64_t cells, adjacent_cells; /* that were promoted, and those with their tail right behind */
    size_t side_bytes;              /* that count towards the cap, outside the heap */
} RunWork;

static RunWork work;

void __wrap_path_drop_update_frame(Path *path) {
    work.dropped_frames++;
    __real_path_drop_update_frame(path);
}

bool __wrap_compactor_run(Storage *storage, bool must_slide) {
    Word end = storage->spaces.old.end;
    bool done = __real_compactor_run(storage, must_slide);
    work.slid += storage->spaces.old.end < end;
    work.left_in_place += storage->spaces.old.end == end;
    return done;
}

/* What a minor collection has promoted lies in a row, from the old space's earlier end on. */
static void count_promoted_cells(Word *heap, Span promoted) {
    for (Word entry = promoted.start; entry < promoted.end; entry += info_of(heap, entry)->size) {
        const Info *info = info_of(heap, entry);
        if (info->shape != SHAPE(2, 1, 2))
            continue;
        work.cells++;
        work.adjacent_cells += (heap[entry + 2] & ADDRESS_MASK) == entry + info->size;
    }
}

bool __wrap_collector_run(Storage *storage) {
    Word end = storage->spaces.old.end;
    uint64_t majors = work.slid + work.left_in_place;
    bool done = __real_collector_run(storage);
    if (majors == work.slid + work.left_in_place)
        count_promoted_cells(heap_of(storage), (Span){end, storage->spaces.old.end});
    Word depth = (Word)(storage->registers.sp - storage->stack.start);
    work.deepest = depth > work.deepest ? depth : work.deepest;
    work.hidden = storage->hidden_arguments > work.hidden ? storage->hidden_arguments : work.hidden;
    return done;
}

static LABEL(count_underflow) {
    work.underflows++;
    GO(lamc_underflow);
}

static LABEL(count_backtrack) {
    work.backtracks++;
    GO(lamc_backtrack);
}

static RunWork work_of(const char *text, bool has_hot_labels) {
    setenv("LAMC_JIT_AFTER", "0", true);
    if (has_hot_labels)
        unsetenv("LAMC_HOT_AFTER");
    else
        setenv("LAMC_HOT_AFTER", "never", true);
    Terms terms;
    if (read_text("test", text, strlen(text), &(ReadOptions){0}, &terms) != STATUS_OK)
        abort();
    Engine *engine = jit_open_table(terms.tables, NULL, 0, &(EngineOptions){.max_memory = 1 << 30});
    if (!engine)
        abort();
    Storage *storage = (Storage *)((char *)engine - offsetof(Machine, engine));
    storage->registers.imports[SYMBOL_UNDERFLOW] = (uintptr_t)count_underflow;
    info_at(heap_of(storage), INFO_OPEN)->label = count_backtrack;
    work = (RunWork){0};
    for (size_t count = 0; engine->advance(engine, NULL, 0, &count) == OUTCOME_RUNNING;)
        continue;
    work.side_bytes = storage->side_bytes;
    engine->close(engine);
    terms_free(&terms);
    return work;
}

static void check_saving(uint64_t plain, uint64_t hot, const char *description) {
    if (!tap_ok(plain > 100000 && 3 * hot < plain, "%s", description))
        tap_note("%llu without hot labels, and %llu with them", (unsigned long long)plain,
                 (unsigned long long)hot);
}

static void check_hot_labels(void) {
    const char *subtract = "pred n f x = n (\\g h. h (g f)) (\\u.x) (\\u.u); "
                           "is_zero n = n (\\u a b. b) (\\a b. a); "
                           "rest m d = is_zero (m pred d) (rest (d pred m) d) m; "
                           "gcd m n = is_zero n m (gcd n (rest m n)); gcd 233 144";
    check_saving(work_of(subtract, false).underflows, work_of(subtract, true).underflows,
                 "hot labels memoize partial applications by themselves");
    const char *tree = "21 (\\s t b. b (s t b) (s t b)) (\\t b. t)";
    uint64_t plain = work_of(tree, false).backtracks, hot = work_of(tree, true).backtracks;
    check_saving(plain, hot, "they backtrack from heads with two arguments and with none");
    tap_ok(20 * hot < plain,
           "plain labels that jump straight to each other lead back to the hot ones");
    const char *numeral = "6 12 (\\n z s. s n) (\\z s. z)";
    check_saving(work_of(numeral, false).underflows, work_of(numeral, true).underflows,
                 "they go under abstractions");
    const char *twice = "\\f. (\\id t. 6 10 (\\r. (\\b. b (b r f) f) (id t)) f) "
                        "(100 (\\x.x) (\\x.x)) (\\a b. a)";
    tap_ok(work_of(twice, true).dropped_frames > 0, "they reach a value with no frame pushed");
    tap_ok(work_of("2 2", true).side_bytes > work_of("2 2", false).side_bytes,
           "the infos that are watched for them count as memory");
}

static void check_sliding(void) {
    RunWork growing = work_of("\\v. 6 10 (\\c a. c (\\u. a)) (\\a. v a) v", true);
    tap_ok(growing.left_in_place > 1, "an old space that is nearly all alive is not slid");
    RunWork dying = work_of("\\v. 9 (\\r. 5 10 (\\c a. c (\\u. a)) (\\a. r) v) v", true);
    tap_ok(dying.slid > 0, "one with garbage is");
}

static void check_layout(void) {
    RunWork pushing = work_of("\\v. 6 10 (\\l. l v v) (6 10 (\\k a b. k) v)", true);
    tap_ok(pushing.hidden > 1000000 && pushing.deepest < 10000, "equal arguments are hidden");
    RunWork lists = work_of("cons h t n c = c h t; "
                            "\\v. 5 10 (\\k a b. k (cons v a) (cons v b)) (\\a b. v a b) v v",
                            true);
    if (!tap_ok(lists.cells > 10000 && 10 * lists.adjacent_cells > 9 * lists.cells,
                "the cells of two lists that grow together are promoted in two rows"))
        tap_note("%llu of %llu", (unsigned long long)lists.adjacent_cells,
                 (unsigned long long)lists.cells);
}

/* Each term has a million nodes, in one numeral or in a hundred equal ones. */
static void check_plans(void) {
    enum { COPIES = 100 };
    char copies[COPIES * 8] = "(\\v. v";
    for (size_t i = 0, size = strlen(copies); i <= COPIES; i++)
        size += (size_t)snprintf(copies + size, sizeof copies - size, i < COPIES ? " 5000" : ")");
    tap_ok(10 * work_of(copies, false).side_bytes < work_of("500000", false).side_bytes,
           "the equal blocks of a large term have one plan");
}

int main(void) {
    if (NATIVE_CODE_RUNS)
        check_hot_labels();
    check_sliding();
    check_layout();
    check_plans();
    return tap_done();
}

/* Makes each allocation and each mapping of the machine and its JIT fail in turn. */
#include "frontend/read.h"
#include "jit/jit.h"
#include "jit/state.h"
#include "tests/support/failing.h" /* __wrap_malloc, __wrap_calloc, __wrap_realloc */

#include <sys/mman.h>

void *__real_mmap(void *start, size_t size, int access, int flags, int file, off_t offset);
void *__wrap_mmap(void *start, size_t size, int access, int flags, int file, off_t offset);
void *__wrap_mremap(void *start, size_t old_size, size_t size, int flags, ...);
void *__real_mremap(void *start, size_t old_size, size_t size, int flags, ...);

/* The machine tries again with less, so once a mapping has failed, so do those that follow. */
static bool mappings_fail;

void *__wrap_mmap(void *start, size_t size, int access, int flags, int file, off_t offset) {
    mappings_fail = mappings_fail || fails();
    return mappings_fail ? MAP_FAILED : __real_mmap(start, size, access, flags, file, offset);
}

void *__wrap_mremap(void *start, size_t old_size, size_t size, int flags, ...) {
    mappings_fail = mappings_fail || fails();
    return mappings_fail ? MAP_FAILED : __real_mremap(start, old_size, size, flags);
}

int __real_mprotect(void *start, size_t size, int access);
int __wrap_mprotect(void *start, size_t size, int access);

/* How many more times pages may become executable, and how often that was asked for. */
static size_t executable_grants = SIZE_MAX, executable_requests;

int __wrap_mprotect(void *start, size_t size, int access) {
    if (access & PROT_EXEC && executable_requests++ >= executable_grants)
        return -1;
    return __real_mprotect(start, size, access);
}

static Terms function, argument, small, parity, late, caller, callee;

static Status finish(Engine *engine, uint64_t size) {
    if (!engine)
        return STATUS_LIMIT;
    Outcome state = OUTCOME_RUNNING;
    for (size_t count = 0; state == OUTCOME_RUNNING;)
        state = engine->advance(engine, NULL, 0, &count);
    Counts counts = engine->counts(engine);
    engine->close(engine);
    if (state == OUTCOME_OUT_OF_MEMORY)
        return STATUS_LIMIT;
    return state == OUTCOME_FINISHED && counts.c2 + counts.c3 + counts.c6 == size ? STATUS_OK
                                                                                  : STATUS_NO;
}

static const EngineOptions huge_pages = {.max_memory = 1 << 30};

/* It grows the stack and the old space, and collects both generations. */
static Status walk(void) {
    mappings_fail = false;
    return finish(jit_open_table(function.tables, argument.tables, 1, &huge_pages), 4 * 262144 + 6);
}

/* Its first block stays with the walker, and each after it is compiled if there is memory. */
static Status compile_blocks(void) {
    mappings_fail = false;
    setenv("LAMC_JIT_AFTER", "1", true);
    Status status = finish(jit_open_table(small.tables, NULL, 0, &huge_pages), 2 * 27 + 3);
    unsetenv("LAMC_JIT_AFTER");
    return status;
}

static Jit *jit_of_engine(Engine *engine) {
    return (Jit *)((char *)engine - offsetof(Machine, engine));
}

/* Gives how many infos have a hot label at the end, or -1 for a wrong result. */
static long run_hot(const Terms *terms, const char *after) {
    mappings_fail = false;
    setenv("LAMC_JIT_AFTER", "0", true);
    setenv("LAMC_HOT_AFTER", after, true);
    Engine *engine = jit_open_table(terms->tables, NULL, 0, &huge_pages);
    long hot = 0;
    for (size_t count = 0; engine && engine->advance(engine, NULL, 0, &count) == OUTCOME_RUNNING;)
        continue;
    if (engine) {
        Jit *jit = jit_of_engine(engine);
        const Sampler *sampler = &jit->sampler;
        for (size_t i = 0; i < sampler->infos.count; i++) {
            Label *plain = sampler->infos.items[i].plain;
            hot += plain && info_at((Word *)jit, sampler->addresses.items[i])->label != plain;
        }
    }
    unsetenv("LAMC_HOT_AFTER");
    unsetenv("LAMC_JIT_AFTER");
    return finish(engine, terms == &small ? 2 * 27 + 3 : 3) == STATUS_NO ? -1 : hot;
}

/* Its thunks are used once until they have hot labels, and then twice, which makes 2^50 steps of
 * them unless they memoize. No later round comes to the rescue here. */
static bool takes_back_hot_labels(void) {
    mappings_fail = false;
    setenv("LAMC_JIT_AFTER", "0", true);
    Engine *engine = jit_open_table(late.tables, NULL, 0, &huge_pages);
    Sampler *sampler = &jit_of_engine(engine)->sampler;
    Outcome state = OUTCOME_RUNNING;
    for (size_t turns = 0, count = 0; state == OUTCOME_RUNNING && turns < 200; turns++) {
        state = engine->advance(engine, NULL, 0, &count);
        sampler->on &= !sampler->codes.count || !sampler->codes.items[0].installed;
    }
    bool taken_back = !sampler->on && sampler->codes.count && !sampler->codes.items[0].installed;
    engine->close(engine);
    return state == OUTCOME_FINISHED && (taken_back || !NATIVE_CODE_RUNS);
}

/* The function and its ARG are both hot, and then an info of the one that was loaded first changes.
 */
static bool takes_back_one_code(void) {
    mappings_fail = false;
    Engine *engine = jit_open_table(caller.tables, callee.tables, 1, &huge_pages);
    Jit *jit = jit_of_engine(engine);
    for (size_t count = 0; engine->advance(engine, NULL, 0, &count) == OUTCOME_RUNNING;)
        continue;
    const WatchedCode *codes = jit->sampler.codes.items;
    bool right = jit->sampler.codes.count == 2 && codes[0].installed && codes[1].installed;
    if (right)
        sampler_retract(&jit->machine, jit->sampler.addresses.items[codes[0].first]);
    right = right && !codes[0].installed && codes[1].installed;
    engine->close(engine);
    return right || !NATIVE_CODE_RUNS;
}

static void check_hot_labels(void) {
    tap_ok((run_hot(&parity, "0") > 0) == NATIVE_CODE_RUNS, "a long run gets hot labels by itself");
    tap_ok((run_hot(&small, "9") > 0) == NATIVE_CODE_RUNS,
           "and a short one if a test asks for them");
    tap_ok(takes_back_hot_labels(), "they are taken back when a code starts to memoize");
    tap_ok(takes_back_one_code(), "but those of other code stay");
    executable_requests = 0;
    executable_grants = 1;
    tap_ok(run_hot(&small, "9") == 0 && executable_requests <= 2,
           "if they cannot run, the run goes on");
    executable_grants = SIZE_MAX;
    size_t failures = 0;
    bool right = true;
    do {
        countdown = ++failures;
        right &= run_hot(&small, "20") >= 0;
    } while (!countdown);
    countdown = 0;
    tap_ok(right, "a lack of memory for them gives no wrong result");
}

/* The label of \x.x, as -O0 makes it. */
static STEP(identity_step) {
    lamc_abstraction(heap, 0);
    STEP_TO(lamc_variable(heap, 1));
}

static Status step(void) {
    static const char *const names[] = {"x"};
    const CodeNode nodes[] = {code_node(CODE_ABSTRACTION, 0), code_node(CODE_VARIABLE, 0)};
    const CodeTable table = {nodes, 2, names, 1};
    const Program program = {.has_counts = 1,
                             .tables = &table,
                             .terms =
                                 &(Image){.descriptors = &(Descriptor){.step = identity_step}}};
    mappings_fail = false;
    return finish(jit_open(&program, 0, &table, 1, &huge_pages), 2);
}

static Status compile_with_grants(size_t grants) {
    executable_requests = 0;
    executable_grants = grants;
    Status status = compile_blocks();
    executable_grants = SIZE_MAX;
    return status;
}

static void check_tiers(void) {
    tap_ok(compile_with_grants(0) == STATUS_OK, "without executable memory the walker goes on");
    if (NATIVE_CODE_RUNS) {
        tap_ok(executable_requests == 1, "and it is asked for only once");
        tap_ok(compile_with_grants(1) == STATUS_LIMIT, "code that stays writable is never run");
    }
    size_t failures = 0, survived = 0;
    bool right = true;
    do {
        countdown = ++failures;
        Status status = compile_blocks();
        survived += status == STATUS_OK;
        right &= status == STATUS_OK || status == STATUS_LIMIT;
    } while (!countdown);
    countdown = 0;
    tap_ok(right && survived >= (executable_requests ? 2 : 1),
           "a block that there is no memory to compile is walked");
}

static void read_or_abort(const char *text, Terms *terms) {
    if (read_text("test", text, strlen(text), &(ReadOptions){0}, terms) != STATUS_OK)
        abort();
}

int main(void) {
    read_or_abort("\\n f. (\\shared. f shared shared) (n (\\t. t f) f)", &function);
    read_or_abort("18 2", &argument);
    read_or_abort("\\g f. 5 13 (\\r. f (g (g r))) f", &caller);
    read_or_abort("\\x. 3 (\\a.a) x", &callee);
    read_or_abort("(\\n. n n) 3", &small);
    read_or_abort("13 3 (\\p a b. p b a) (\\a b. a)", &parity);
    read_or_abort("(\\go v. v (20 2 (\\r. go (\\y.y) 3 r) v) (go (\\y. y y) 50)) "
                  "(100 (\\x.x) (\\use n. n (\\x. use (x (\\a.a))) (\\a.a)))",
                  &late);
    setenv("LAMC_JIT_AFTER", "never", true);
    /* The plain form of pages_map lists its mappings, and goes on if that list cannot grow. This
     * first run gives the list its room, so that every later failure is one that must be fatal. */
    tap_ok(walk() == STATUS_OK, "a run in which nothing fails");
    fail_each(walk, "the table walker and the collector");
    check_tiers();
    check_hot_labels();
    fail_each(step, "the machine of -O0");
    terms_free(&function);
    terms_free(&argument);
    terms_free(&small);
    terms_free(&parity);
    terms_free(&late);
    terms_free(&caller);
    terms_free(&callee);
    return tap_done();
}

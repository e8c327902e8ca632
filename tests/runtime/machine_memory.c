/* Makes each allocation and each mapping of the machine and of the code generator fail in turn. */
#include "codegen/lower.h"
#include "runtime/abi.h"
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

static Terms function, argument;

static Status finish(Engine *engine, uint64_t size) {
    if (!engine)
        return STATUS_LIMIT;
    EngineState state = ENGINE_PAUSED;
    for (size_t count = 0; state == ENGINE_PAUSED;)
        state = engine->advance(engine, NULL, 0, &count);
    Counts counts = engine->counts(engine);
    engine->close(engine);
    if (state == ENGINE_OUT_OF_MEMORY)
        return STATUS_LIMIT;
    return state == ENGINE_DONE && counts.c2 + counts.c3 + counts.c6 == size ? STATUS_OK
                                                                             : STATUS_NO;
}

static const EngineOptions roomy = {.max_memory = 1 << 30};

/* It grows the stack and the old space, and collects both generations. */
static Status walk(void) {
    mappings_fail = false;
    return finish(machine_open_table(function.tables, argument.tables, 1, &roomy), 4 * 262144 + 6);
}

/* The body of \x.x x as a cut, which is then that abstraction again. */
static Status load_cut(void) {
    static const char *const names[] = {"x"};
    const CodeNode nodes[] = {code_node(CODE_ABSTRACTION, 0), code_node(CODE_APPLICATION, 3),
                              code_node(CODE_VARIABLE, 0), code_node(CODE_VARIABLE, 0)};
    const CodeTable table = {nodes, 4, names, 1};
    const Word cuts[] = {1, PROGRAM_BASE};
    const CompiledTerm term = {
        .root = PROGRAM_BASE, .end = PROGRAM_BASE + CUT_SIZE, .cuts = cuts, .cut_count = 1};
    const Program program = {.level = 2, .has_counts = 1, .tables = &table, .terms = &term};
    mappings_fail = false;
    return finish(machine_open(&program, 0, NULL, 0, &roomy), 4);
}

/* The label of \x.x, as -O0 makes it. */
static void identity_step(Word *heap) {
    lamc_abstraction(heap, 0);
    lamc_variable(heap, 1);
}

static Status step(void) {
    static const char *const names[] = {"x"};
    const CodeNode nodes[] = {code_node(CODE_ABSTRACTION, 0), code_node(CODE_VARIABLE, 0)};
    const CodeTable table = {nodes, 2, names, 1};
    const Program program = {
        .has_counts = 1, .tables = &table, .terms = &(CompiledTerm){.start = identity_step}};
    mappings_fail = false;
    return finish(machine_open(&program, 0, &table, 1, &roomy), 2);
}

static Terms numeral;

static Status lower_at(int level) {
    Unit *unit = lower(&numeral, &(LowerOptions){level, true});
    if (!unit)
        return STATUS_LIMIT;
    unit_free(unit);
    return STATUS_OK;
}

static Status lower_literally(void) {
    return lower_at(0);
}

static Status lower_with_cuts(void) {
    return lower_at(2);
}

static void read_or_abort(const char *text, Terms *terms) {
    if (read_text("test", text, strlen(text), &(ReadOptions){0}, terms) != STATUS_OK)
        abort();
}

int main(void) {
    read_or_abort("\\n f. (\\shared. f shared shared) (n (\\t. t f) f)", &function);
    read_or_abort("18 2", &argument);
    read_or_abort("3000", &numeral);
    setenv("LAMC_TERM_BUDGET", "1000", true);
    fail_each(walk, "the table walker and the collector");
    fail_each(load_cut, "loading a subterm that stayed a table");
    fail_each(step, "the machine of -O0");
    fail_each(lower_literally, "lowering for -O0");
    fail_each(lower_with_cuts, "lowering for -O2");
    terms_free(&function);
    terms_free(&argument);
    terms_free(&numeral);
    return tap_done();
}

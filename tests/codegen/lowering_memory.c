/* Makes each allocation of the code generator fail in turn. */
#include "codegen/program/program_unit.h"
#include "tests/support/failing.h" /* __wrap_malloc, __wrap_calloc, __wrap_realloc */

static Terms numeral;

static Status lower_at(int level, Backend backend) {
    ProgramUnit *unit =
        program_lower(&numeral, &(BuildOptions){.lowering = {level, true}}, backend);
    if (!unit)
        return STATUS_LIMIT;
    program_unit_free(unit);
    return STATUS_OK;
}

static Status lower_literally(void) {
    return lower_at(0, BACKEND_C);
}

static Status lower_fused(void) {
    return lower_at(2, BACKEND_C);
}

static Status lower_natively(void) {
    return lower_at(2, BACKEND_NATIVE);
}

static size_t questions, stop_after;

static bool is_stopped(void) {
    return ++questions > stop_after;
}

static bool compiles(const Terms *terms, size_t max_memory, size_t *used) {
    NativeCode code = {.max_memory = max_memory, .stopped = is_stopped};
    questions = 0;
    bool compiled = native_compile(&code, whole_origin(terms->tables), (LowerOptions){2, true},
                                   &(LowerState){.first_address = PROGRAM_BASE, .spare = 0});
    *used = code.pool.budget.used;
    native_free(&code);
    return compiled;
}

static void check_limits(void) {
    size_t whole = 0, used = 0;
    stop_after = SIZE_MAX;
    tap_ok(compiles(&numeral, SIZE_MAX, &whole) && questions >= 300,
           "a compile asks at each body whether to stop");
    tap_ok(!compiles(&numeral, whole / 2, &used) && used <= whole / 2, "it keeps to its memory");
    stop_after = 10;
    tap_ok(!compiles(&numeral, SIZE_MAX, &used) && questions == 11, "it stops when it is told to");
}

int main(void) {
    if (read_text("test", "300", 3, &(ReadOptions){0}, &numeral) != STATUS_OK)
        abort();
    fail_each(lower_literally, "lowering for -O0");
    fail_each(lower_fused, "lowering for -O2");
    fail_each(lower_natively, "lamc's own emitter");
    check_limits();
    terms_free(&numeral);
    return tap_done();
}

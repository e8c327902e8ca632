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

int main(void) {
    if (read_text("test", "300", 3, &(ReadOptions){0}, &numeral) != STATUS_OK)
        abort();
    fail_each(lower_literally, "lowering for -O0");
    fail_each(lower_fused, "lowering for -O2");
    fail_each(lower_natively, "lamc's own emitter");
    terms_free(&numeral);
    return tap_done();
}

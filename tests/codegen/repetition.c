/* Looking for a repetition takes time in proportion to its length. */
#include "codegen/lower/labels/path.h"
#include "codegen/native.h"
#include "frontend/read.h"
#include "tests/support/tap.h"

PathValue __real_path_value(const Path *path, const Activation *activation, Atom atom);
PathValue __wrap_path_value(const Path *path, const Activation *activation, Atom atom);

/* The activations that look-ups have passed through. */
static uint64_t passed;

PathValue __wrap_path_value(const Path *path, const Activation *activation, Atom atom) {
    for (const Activation *home = activation; home && home->body != atom.entry->owner;
         home = home->outer)
        passed++;
    return __real_path_value(path, activation, atom);
}

static uint64_t work_for(const char *numeral) {
    Terms terms;
    NativeCode code = {.max_memory = SIZE_MAX};
    passed = 0;
    if (read_text("test", numeral, strlen(numeral), &(ReadOptions){0}, &terms) != STATUS_OK ||
        !native_compile(&code, whole_origin(terms.tables), (LowerOptions){2, true},
                        &(LowerState){.first_address = PROGRAM_BASE}))
        abort();
    native_free(&code);
    terms_free(&terms);
    return passed;
}

int main(void) {
    uint64_t small = work_for("500"), large = work_for("5000");
    if (!tap_ok(small >= 500 && large <= 11 * small, "ten times the numeral is ten times the work"))
        tap_note("%llu and %llu", (unsigned long long)small, (unsigned long long)large);
    return tap_done();
}

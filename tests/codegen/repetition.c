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

/* \f x. f (f (... (x x))). With an application at its end, it is not cut into strides. */
static uint64_t work_for(size_t count) {
    static char text[1 << 15];
    char *end = stpcpy(text, "\\f x.");
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, "f (");
    end = stpcpy(end, "x x");
    memset(end, ')', count);
    Terms terms;
    NativeCode code = {.max_memory = SIZE_MAX};
    passed = 0;
    if (read_text("test", text, (size_t)(end - text) + count, &(ReadOptions){0}, &terms) !=
            STATUS_OK ||
        !native_compile(&code, whole_origin(terms.tables), (LowerOptions){2, true},
                        &(LowerState){.first_address = PROGRAM_BASE}))
        abort();
    native_free(&code);
    terms_free(&terms);
    return passed;
}

int main(void) {
    uint64_t small = work_for(500), large = work_for(5000);
    if (!tap_ok(small >= 500 && large <= 11 * small, "ten times the length is ten times the work"))
        tap_note("%llu and %llu", (unsigned long long)small, (unsigned long long)large);
    return tap_done();
}

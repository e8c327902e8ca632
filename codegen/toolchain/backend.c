/* A C compiler or LLVM takes hundreds of microseconds a node, lamc's own emitter about one, and
 * leaving a term to the JIT takes none. So the larger a program, the further down that list it
 * goes. */
#include "codegen/toolchain/backend.h"

#include "base/report.h"
#include "codegen/native.h"

#include <inttypes.h>

enum {
    QUICK_NODES = 4000, /* above this, a compiler takes seconds and its code is no faster */
    MOST_NODES = 50000, /* above this, it takes too long unless there is no other way */
    MOST_TERMS = 1000   /* more terms than this are small, and mostly end in a short run */
};

uint64_t backend_count_nodes(const Terms *terms) {
    uint64_t nodes = 0;
    for (size_t i = 0; i < terms->count; i++)
        nodes += terms->tables[i].size;
    return nodes;
}

const char *backend_name(Backend backend) {
    static const char *const names[] = {"c", "llvm", "native", "none"};
    return names[backend];
}

const char *backend_absence(Backend backend) {
    if (backend == BACKEND_LLVM && !LAMC_HAS_LLVM)
        return "this lamc was built without LLVM (-DLAMC_LLVM=OFF)";
    if (backend == BACKEND_NATIVE && !NATIVE_CODE_RUNS)
        return "lamc has no emitter of its own for this system";
    return NULL;
}

static const char *test_budget(void) {
    return getenv("LAMC_TERM_BUDGET");
}

static uint64_t most_nodes(Backend backend, const BuildOptions *options) {
    if (backend != BACKEND_NATIVE && options->lowering.level == 0)
        return UINT64_MAX;
    if (backend == BACKEND_NATIVE || options->small_runtime)
        return NATIVE_MOST_NODES;
    return test_budget() ? strtoull(test_budget(), NULL, 10) : MOST_NODES;
}

bool backend_fits(Backend backend, const Terms *terms, const BuildOptions *options) {
    return backend_count_nodes(terms) <= most_nodes(backend, options);
}

static Backend choose_by_size(const Terms *terms, const BuildOptions *options,
                              bool native_allowed) {
    Backend compiler = options->backend == BACKEND_LLVM ? BACKEND_LLVM : BACKEND_C;
    bool is_fused = options->lowering.level > 0, has_jit = !options->small_runtime;
    if (native_allowed && is_fused && (terms->count == 1 || !has_jit) && !test_budget() &&
        backend_count_nodes(terms) > QUICK_NODES && backend_fits(BACKEND_NATIVE, terms, options))
        return BACKEND_NATIVE;
    bool too_many = is_fused && has_jit && terms->count > MOST_TERMS;
    return !too_many && backend_fits(compiler, terms, options) ? compiler : BACKEND_NONE;
}

Status backend_choose(const Terms *terms, const BuildOptions *options, bool native_allowed,
                      Backend *backend) {
    bool is_used = options->backend_is_named && backend_fits(options->backend, terms, options);
    *backend = is_used ? options->backend : choose_by_size(terms, options, native_allowed);
    uint64_t nodes = backend_count_nodes(terms), most = most_nodes(options->backend, options);
    if (*backend == BACKEND_NONE && options->small_runtime)
        return report_failure(STATUS_TROUBLE,
                              "the program has %" PRIu64
                              " nodes, and --runtime small takes at most %" PRIu64
                              " above -O0; use --runtime full",
                              nodes, most);
    if (options->backend_is_named && !is_used)
        report_warning("the program has %" PRIu64 " nodes, and --backend %s takes at most %" PRIu64
                       "; %s",
                       nodes, backend_name(options->backend), most,
                       *backend == BACKEND_NONE ? "it stays as tables, and is compiled as it runs"
                       : *backend == BACKEND_NATIVE ? "--backend native is used"
                                                    : "--backend c is used");
    return STATUS_OK;
}

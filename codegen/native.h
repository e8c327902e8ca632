/* Machine code from lamc's own emitter, which takes a microsecond a node where a C compiler takes
 * hundreds. The JIT uses it for all that it compiles, and the compiler for large terms. */
#ifndef LAMC_CODEGEN_NATIVE_H
#define LAMC_CODEGEN_NATIVE_H

#include "base/pool.h"
#include "codegen/lowering.h"
#include "codegen/profile.h"
#include "frontend/code.h"

/* Whether there is an emitter for this processor. Its code has been run only on Linux. */
#if defined(__linux__) && defined(__LP64__) && (defined(__x86_64__) || defined(__AARCH64EL__))
#define NATIVE_CODE_RUNS true
#else
#define NATIVE_CODE_RUNS false
#endif

enum {
    NATIVE_MOST_NODES = 1 << 18, /* in one compile */
    LOWERING_BYTES = 512         /* that a node is expected to take during it */
};

/* What is compiled: a whole term, or one of the walker's blocks with all that is inside it. */
typedef struct {
    const CodeTable *table;
    bool is_block;
    Position position;
    uint32_t size;
    bool is_reused; /* its code will also run for equal blocks (jit/plan_reuse.h) */
} Origin;

static inline Origin whole_origin(const CodeTable *table) {
    return (Origin){.table = table, .size = table->size};
}

/* The image's arrays and code live in the pool. The code holds no address, so it can be copied to
 * wherever it is to run. */
typedef struct {
    size_t max_memory;     /* the caller sets these two */
    bool (*stopped)(void); /* asked for each body and label; may be NULL */
    Image image;
    Pool pool;
} NativeCode;

/* Each gives false when memory runs out, or it is stopped. Either way the caller ends with
 * native_free. */
bool native_compile(NativeCode *code, Origin origin, LowerOptions options, LowerState *state);

/* Makes hot labels for running code that was compiled from the same origin and options. The image
 * has only descriptors: each has the address of an info, and a label that may replace its own. */
bool native_compile_hot(NativeCode *code, Origin origin, LowerOptions options,
                        const Profile *profile);

void native_free(NativeCode *code);

#endif

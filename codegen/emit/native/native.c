/* Lowers code straight into the emitter for this processor. */
#include "codegen/native.h"

#include "codegen/emit/native/assembler.h"
#include "codegen/lower/lower.h"

/* The instructions that tests for constructors may add. */
enum { SPARE_PER_NODE = 2, LEAST_SPARE = 6000 };

/* There is either a state or a profile. */
static Image lower_natively(Pool *pool, Origin origin, LowerOptions options, LowerState *state,
                            const Profile *profile) {
    Assembler assembler;
    assembler_start(&assembler, assembler_host(), pool, options);
    Fragment fragment = {.table = *origin.table};
    if (origin.is_block)
        fragment =
            fragment_of_block(pool, origin.table, origin.position, origin.size, !origin.is_reused);
    if (state)
        state->spare = LEAST_SPARE + (size_t)fragment.table.size * SPARE_PER_NODE;
    Image image = state ? lower_fragment(&assembler.unit, &fragment, state)
                        : lower_profile(&assembler.unit, &fragment, profile);
    assembler_finish(&assembler, &image);
    return image;
}

static bool compile_in_pool(NativeCode *code, Origin origin, LowerOptions options,
                            LowerState *state, const Profile *profile) {
    if (!pool_open(&code->pool, code->max_memory))
        return false;
    code->pool.budget.stopped = code->stopped;
    if (setjmp(code->pool.exhausted))
        return false;
    code->image = lower_natively(&code->pool, origin, options, state, profile);
    return true;
}

bool native_compile(NativeCode *code, Origin origin, LowerOptions options, LowerState *state) {
    return compile_in_pool(code, origin, options, state, NULL);
}

bool native_compile_hot(NativeCode *code, Origin origin, LowerOptions options,
                        const Profile *profile) {
    return compile_in_pool(code, origin, options, NULL, profile);
}

void native_free(NativeCode *code) {
    pool_close(&code->pool);
}

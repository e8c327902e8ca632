/* Machine code from the runtime's own emitter, which takes a microsecond a node where a C compiler
 * takes hundreds. The runtime makes it of the blocks that it runs, and the compiler of large terms.
 */
#ifndef LAMC_CODEGEN_NATIVE_H
#define LAMC_CODEGEN_NATIVE_H

#include "codegen/profile.h"

#if defined(__x86_64__) && defined(__LP64__)
#define NATIVE_CODE_RUNS true
#else
#define NATIVE_CODE_RUNS false
#endif

enum {
    NATIVE_MOST_NODES = 1 << 18,
    NATIVE_ALIGNMENT = 64,
    LOWERING_BYTES = 512 /* that a node takes meanwhile */
};

/* One piece of memory that holds no address, and so can be moved. The arrays of an Image follow in
 * a row, with labels as offsets in the code. The code starts at an offset in the whole. */
typedef struct Native {
    Word bytes, code;
    Word root, end, descriptor_count, static_words, binder_count, constant_count;
    Word arrays[];
} Native;

/* A whole term, or the walker's block of that size at that position. */
typedef struct {
    const CodeTable *table;
    bool is_block;
    Position position;
    uint32_t size;
} Origin;

static inline Origin whole_origin(const CodeTable *table) {
    return (Origin){.table = table, .size = table->size};
}

/* The caller frees each. NULL when memory runs out. */
Native *native_of_term(const CodeTable *table, LowerOptions options);
Native *native_of_block(Origin block, LowerOptions options, LowerState *state);
Native *native_of_profile(Origin origin, LowerOptions options, const Profile *profile);

#endif

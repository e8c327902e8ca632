/* A code table to the lowered form of unit.h, at -O1 or -O2. The compiler lowers whole terms, and
 * the runtime also the blocks of a term that is running. */
#ifndef LAMC_CODEGEN_LOWER_LOWER_H
#define LAMC_CODEGEN_LOWER_LOWER_H

#include "codegen/lower/unit.h"

enum { MAX_CASES = 4 };

/* For each number of branches and each branch, the numbers of fields, as bits, that constructors
 * give it. Code that meets the data of other code does well to share them. */
typedef struct {
    uint16_t fields[MAX_CASES + 1][MAX_CASES];
} KnownShapes;

/* A whole term is a table and nothing more. The table of a block is
 *
 *     \o1...\on. let d1 = u1; ... dk = uk in block
 *
 * and only the block's own transitions are counted. Its entries are the table walker's: they hold
 * the locations of o1 to on, or one shared renaming. The u are abstractions that use no o. */
typedef struct {
    CodeTable table;
    bool is_block;
    uint32_t outer, definitions; /* n and k */
    const Position *keys;        /* of o1 to on in the shared renaming, if that is what is held */
    Position first_key;          /* that the renaming does not have yet */
} Fragment;

typedef struct {
    Word first_address; /* for infos and static entries */
    size_t spare;       /* instructions that branches for encoded data may still add */
    KnownShapes shapes;
} LowerState;

/* The fields of an Image, whose arrays are symbols. */
typedef struct {
    Operand root, end, descriptors, descriptor_count, statics, static_words, binders, binder_count,
        constants, constant_count;
} ImageFields;

/* Adds the fragment's labels and arrays to the unit. */
ImageFields lower_fragment(Unit *unit, const Fragment *fragment, LowerState *state);

#endif

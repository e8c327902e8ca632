/* A fragment is what the passes lower at once: a whole term, or a block of a term that is running.
 *
 * The passes work on closed tables. So a block is copied into a table of its own:
 *
 *     \o1...\on. let d1 = u1; ... dk = uk in block
 *
 * The o are the block's free variables. The u are small closed abstractions that some of them are
 * known to stand for, copied along so that they can be inlined. Only the block's own transitions
 * are counted. Its entries keep the table walker's layout: the locations of o1 to on, or one shared
 * renaming. */
#ifndef LAMC_CODEGEN_LOWER_FRAGMENT_H
#define LAMC_CODEGEN_LOWER_FRAGMENT_H

#include "base/pool.h"
#include "frontend/code.h"

/* A whole term is its table, with zeros for the rest. */
typedef struct {
    CodeTable table;
    bool is_block;
    uint32_t outer, definitions; /* n and k */
    const Position *keys;        /* of o1 to on, if the block's entries hold a shared renaming */
    Position first_key;          /* the first key that this renaming cannot have yet */
    const Position *origins;     /* for each position of a block's table, the one it is a copy of */
} Fragment;

/* The block is the subterm of that size at that position. Code that will also run for equal blocks
 * must not have definitions, as the o stand for other values there. The fragment lives in the pool.
 */
Fragment fragment_of_block(Pool *pool, const CodeTable *table, Position position, uint32_t size,
                           bool with_definitions);

#endif

/* When a block moves from the table walker to machine code.
 *
 * A block is compiled whole, with all the blocks inside it. Its label keeps the walker's layout of
 * the block's entries, so an entry moves over by a change of its header, when it is next entered.
 *
 * Compiling must not cost much more than the run. So a block is compiled the first time it is
 * entered only within an allowance, which starts at a few hundred nodes and grows with the run to
 * 131,072. Any other block must first be walked for about as long as compiling it will take. */
#ifndef LAMC_JIT_TIERING_H
#define LAMC_JIT_TIERING_H

#include "base/os/executable.h"
#include "codegen/native.h"
#include "runtime/machine.h"

enum {
    BLOCK_OVERHEAD = 192,              /* the fixed cost of a compile, in nodes */
    FREE_NODES = 512 + BLOCK_OVERHEAD, /* the allowance at the start */
    EAGER_NODES = 1 << 17,             /* and its most */
    WARM_WORDS_PER_NODE = 384 /* the walker allocates so many in half a node's compile time */
};

typedef enum {
    START_COLD,
    START_WARM,   /* the run is known to be long, and has the whole allowance at once */
    START_WALKING /* nothing is compiled */
} TieringStart;

typedef struct {
    bool off;       /* it is to walk, there is no emitter, or the system forbids its code */
    bool requested; /* the block of the register self is to be compiled now */
    LowerState lowering;
    uint64_t allocated; /* words, by which the allowance grows */
    size_t eager_nodes; /* that have been compiled the first time that they were entered */
    bool forced;        /* for tests: every block is compiled, once `delay` have been walked */
    uint64_t delay;
    Executable executable; /* the owner frees it */
} Tiering;

/* $LAMC_JIT_AFTER, or NULL. */
const char *tiering_test_setting(void);

Tiering tiering_start(TieringStart start);

/* The words to leave for the infos and static entries of so many nodes. */
Word tiering_room(const Tiering *tiering, uint64_t nodes, size_t max_memory);

/* For an entry of the walker whose plan's countdown has run out. It moves the entry to the block's
 * machine code, asks for that to be made, or starts a new countdown. */
LABEL(tiering_promote);

/* Compiles the block that was asked for, and adds the time taken to *work, in words of allocation.
 * A block that cannot be compiled stays with the walker. False only if the machine cannot go on. */
bool tiering_compile(Machine *machine, Word *work);

#endif

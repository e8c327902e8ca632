/* When a block moves from the table walker to machine code.
 *
 * A block is compiled whole, with all the blocks inside it. Its label keeps the walker's layout of
 * the block's entries, so an entry moves over by a change of its header, when it is next entered.
 *
 * A block is compiled the first time it is entered, until 131,072 nodes have been compiled in this
 * way. For most programs the first block is the whole term. Any later block must first be walked
 * for about as long as compiling it will take. */
#ifndef LAMC_JIT_TIERING_H
#define LAMC_JIT_TIERING_H

#include "base/os/executable.h"
#include "codegen/native.h"
#include "runtime/machine.h"

typedef struct {
    bool off;       /* there is no emitter for this processor, or the system forbids its code */
    bool requested; /* the block of the register self is to be compiled now */
    LowerState lowering;
    size_t eager_nodes; /* that may still be compiled the first time that they are entered */
    bool forced;        /* for tests: every block is compiled, once `delay` have been walked */
    uint64_t delay;
    Executable executable; /* the owner frees it */
} Tiering;

/* $LAMC_JIT_AFTER, or NULL. */
const char *tiering_test_setting(void);

Tiering tiering_start(void);

/* The words to leave for the infos and static entries of so many nodes. */
Word tiering_room(const Tiering *tiering, uint64_t nodes, size_t max_memory);

/* For an entry of the walker whose plan's countdown has run out. It moves the entry to the block's
 * machine code, asks for that to be made, or starts a new countdown. */
LABEL(tiering_promote);

/* Compiles the block that was asked for, and adds the time taken to *work, in words of allocation.
 * A block that cannot be compiled stays with the walker. False only if the machine cannot go on. */
bool tiering_compile(Machine *machine, Word *work);

#endif

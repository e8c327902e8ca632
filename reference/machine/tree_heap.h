/* The interpreter's codes and variables. The global environment is the variables' contents.
 *
 * A code is a tree with one owner. A variable counts its binder and its occurrences, and goes with
 * its content when the last of them does. Contents mention only older variables, so no cycle forms.
 */
#ifndef LAMC_REFERENCE_MACHINE_TREE_HEAP_H
#define LAMC_REFERENCE_MACHINE_TREE_HEAP_H

#include "base/arena.h"
#include "frontend/code.h"

typedef struct Tree Tree;
typedef struct Location Location;

struct Location {
    enum { LOCATION_BOUND, LOCATION_SUBSTITUTED, LOCATION_OPEN } state;
    size_t references;
    union {
        Location *fresh; /* bound: what stands for it in the copy that is being made */
        Tree *content;   /* substituted: E(x) */
        uint64_t level;  /* open: how many scopes were open around it */
    };
};

struct Tree {
    CodeKind kind;
    uint32_t name; /* of an abstraction or a constant, in the code table */
    union {
        Tree *body, *function;
    };
    union {
        Location *variable; /* of an abstraction or a variable */
        Tree *argument;
    };
};

/* A subterm that is still to be copied, and where the copy goes. */
typedef struct {
    const Tree *code;
    Tree **copy;
} PendingCopy;

typedef struct {
    Budget *budget;
    Arena *arena;
    union TreeCell *free_cells;
    ARRAY(PendingCopy) pending;
    uint64_t copied; /* nodes so far */
} TreeHeap;

/* Starts a heap, and gives the table's term as a tree in it, or NULL if there is no memory. The
 * heap is to be closed either way. */
Tree *tree_heap_open(TreeHeap *heap, Budget *budget, const CodeTable *table);

/* Frees every code and variable, also those of a load or copy that failed. */
void tree_heap_close(TreeHeap *heap);

/* These give NULL when memory runs out. The free variables of a code must not be LOCATION_BOUND. */
Tree *tree_heap_copy(TreeHeap *heap, const Tree *code);

/* Gives up the root of a code, whose subterms now belong to someone else. */
void tree_heap_drop_root(TreeHeap *heap, Tree *code);

#endif

/* The interpreter's codes and variables. A variable is a memory location, and the contents of all
 * the locations are the global environment.
 *
 * A code is a tree with one owner. A location counts the nodes that point to it, which are its
 * binder and its occurrences, and is freed with its content when the last of them is. A content
 * mentions only older variables, so reference counting meets no cycle.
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
        Location *fresh; /* bound by a λ: its counterpart in the copy being made */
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
    uint64_t copied; /* how many nodes tree_heap_copy has made */
} TreeHeap;

/* Starts a heap, and gives the table's term as a tree in it, or NULL if there is no memory. The
 * heap is to be closed either way. */
Tree *tree_heap_open(TreeHeap *heap, Budget *budget, const CodeTable *table);

/* Frees every code and variable, also those of a load or copy that failed. */
void tree_heap_close(TreeHeap *heap);

/* The paper's t^α: a copy with fresh binders, or NULL if there is no memory. No free variable of
 * the code may be LOCATION_BOUND. */
Tree *tree_heap_copy(TreeHeap *heap, const Tree *code);

/* Frees the root node of a code, and any entry of the environment that only this node kept alive.
 * The caller has taken over the root's subterms. */
void tree_heap_drop_root(TreeHeap *heap, Tree *code);

#endif

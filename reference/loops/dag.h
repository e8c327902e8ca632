/* Hash-consed terms with de Bruijn indices: each distinct term is one node, so α-equivalent terms
 * have equal numbers. All free variables are one constant, since reduction never depends on which
 * of them is which. Every operation spends fuel, which bounds both time and memory. */
#ifndef LAMC_REFERENCE_LOOPS_DAG_H
#define LAMC_REFERENCE_LOOPS_DAG_H

#include "base/array.h"
#include "frontend/code.h"

typedef uint32_t DagId;

/* The constant, which also stands in for any node that could not be made. */
enum { DAG_FREE = 0 };

typedef struct {
    uint8_t kind;     /* a CodeKind */
    uint8_t marks;    /* for loops.c */
    DagId left;       /* the body or the function, or a variable's index from 0 */
    DagId right;      /* the argument */
    uint32_t loose;   /* how many enclosing binders its indices need; 0 if it is closed */
    DagId next;       /* in its bucket */
    DagId simplified; /* for loops.c */
    const char *name; /* the binder's, in the first abstraction that made this node */
} DagNode;

/* A node that dag_contract is to visit, under `depth` binders, before or after its children. */
typedef struct {
    DagId node;
    uint32_t depth;
    bool visited;
} DagVisit;

/* All zeros before the first dag_reset. */
typedef struct {
    ARRAY(DagNode) all;
    ARRAY(DagId) buckets;
    ARRAY(DagVisit) visits;
    ARRAY(uint32_t) made;
    bool eta_reduces; /* \y.(\x.t) y is made as its reduct \x.t, if that is closed */
    size_t fuel;      /* once this is 0, results mean nothing; a lack of memory makes it 0 */
} Dag;

/* Forgets all nodes, and sets the fuel. False if there is no memory. */
bool dag_reset(Dag *dag, size_t fuel);
void dag_free(Dag *dag);

/* Spends a unit of fuel, or all of it if an allocation has failed. Returns whether any is left. */
static inline bool dag_spend(Dag *dag, bool allocated) {
    dag->fuel = allocated && dag->fuel ? dag->fuel - 1 : 0;
    return dag->fuel > 0;
}

DagId dag_load(Dag *dag, const CodeTable *table);
DagId dag_apply(Dag *dag, DagId function, DagId argument);

/* A β-step: the body of a closed abstraction, with a closed argument for its variable. Closed
 * subterms are not visited, so the cost is at most the abstraction's size in the source. */
DagId dag_contract(Dag *dag, DagId abstraction, DagId argument);

#endif

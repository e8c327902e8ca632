/* Terms with de Bruijn indices, of which each is made only once: so equal terms have equal numbers.
 * All free variables are one constant, since they never steer reduction. */
#ifndef LAMC_REFERENCE_LOOPS_DAG_H
#define LAMC_REFERENCE_LOOPS_DAG_H

#include "base/array.h"
#include "frontend/code.h"

typedef uint32_t DagId;

/* The constant, which also stands in for any node that could not be made. */
enum { DAG_FREE = 0 };

typedef struct {
    uint8_t kind;     /* a CodeKind */
    uint8_t marks;    /* for the search */
    DagId left;       /* the body or the function, or a variable's index from 0 */
    DagId right;      /* the argument */
    uint32_t loose;   /* how many binders around it it needs; 0 if it is closed */
    DagId next;       /* in its bucket */
    DagId simplified; /* for the search */
    const char *name; /* of the first abstraction that had this node */
} DagNode;

/* A node under so many binders, and whether its parts have been visited. */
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
    size_t fuel;      /* at 0, which a lack of memory also brings, every result means nothing */
} Dag;

/* Forgets all dag. False if there is no memory. */
bool dag_reset(Dag *dag, size_t fuel);
void dag_free(Dag *dag);

/* Takes a unit of fuel, or all of it after a failed allocation. Gives whether any is left. */
static inline bool dag_spend(Dag *dag, bool allocated) {
    dag->fuel = allocated && dag->fuel ? dag->fuel - 1 : 0;
    return dag->fuel > 0;
}

DagId dag_load(Dag *dag, const CodeTable *table);
DagId dag_apply(Dag *dag, DagId function, DagId argument);

/* The body of a closed abstraction, with a closed argument for its variable. Closed parts are not
 * visited, so this costs no more than the abstraction's size in the source. */
DagId dag_contract(Dag *dag, DagId abstraction, DagId argument);

#endif

/* Makes each node once, through a hash table, and substitutes in terms. */
#include "reference/loops/dag.h"

enum { FIRST_BUCKETS = 64 };

bool dag_reset(Dag *dag, size_t fuel) {
    dag->all.count = dag->buckets.count = 0;
    dag->fuel = fuel;
    return ARRAY_PUSH(dag->all, (DagNode){.kind = CODE_CONSTANT}) &&
           ARRAY_EXTEND(dag->buckets, (size_t)FIRST_BUCKETS);
}

void dag_free(Dag *dag) {
    ARRAY_FREE(dag->all);
    ARRAY_FREE(dag->buckets);
    ARRAY_FREE(dag->visits);
    ARRAY_FREE(dag->made);
}

static DagId *bucket_of(const Dag *dag, const DagNode *node) {
    uint64_t key = ((uint64_t)node->right << 32 | node->left) * 4 + node->kind;
    uint64_t hash = (key ^ key >> 23) * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    return &dag->buckets.items[hash & (dag->buckets.count - 1)];
}

static bool double_buckets(Dag *dag) {
    size_t count = 2 * dag->buckets.count;
    if (!ARRAY_RESERVE(dag->buckets, count))
        return false;
    dag->buckets.count = count;
    memset(dag->buckets.items, 0, count * sizeof(DagId));
    for (DagId id = DAG_FREE + 1; id < dag->all.count; id++) {
        DagId *bucket = bucket_of(dag, &dag->all.items[id]);
        dag->all.items[id].next = *bucket;
        *bucket = id;
    }
    return true;
}

static DagId intern(Dag *dag, DagNode node) {
    if (!dag_spend(dag, dag->all.count < dag->buckets.count || double_buckets(dag)))
        return DAG_FREE;
    DagId *bucket = bucket_of(dag, &node);
    for (DagId id = *bucket; id != DAG_FREE; id = dag->all.items[id].next) {
        const DagNode *known = &dag->all.items[id];
        if (known->left == node.left && known->right == node.right && known->kind == node.kind)
            return id;
    }
    node.next = *bucket;
    if (ARRAY_PUSH(dag->all, node))
        return *bucket = (DagId)dag->all.count - 1;
    dag->fuel = 0;
    return DAG_FREE;
}

static DagId abstract(Dag *dag, const char *name, DagId body) {
    const DagNode *all = dag->all.items, *inner = &all[body];
    uint32_t loose = inner->loose;
    if (dag->eta_reduces && inner->kind == CODE_APPLICATION && loose == 1 &&
        all[inner->right].kind == CODE_VARIABLE && all[inner->left].kind == CODE_ABSTRACTION &&
        all[inner->left].loose == 0)
        return inner->left;
    return intern(
        dag, (DagNode){CODE_ABSTRACTION, .left = body, .loose = loose - (loose > 0), .name = name});
}

DagId dag_apply(Dag *dag, DagId function, DagId argument) {
    uint32_t left = dag->all.items[function].loose, right = dag->all.items[argument].loose;
    return intern(dag, (DagNode){CODE_APPLICATION, .left = function, .right = argument,
                                 .loose = left > right ? left : right});
}

DagId dag_load(Dag *dag, const CodeTable *table) {
    if (!dag_spend(dag, table->size < dag->fuel && ARRAY_RESERVE(dag->made, (size_t)table->size)))
        return DAG_FREE;
    /* Two passes share one array. The first gives each position the number of binders around it.
     * The second goes backwards, and replaces that number by the position's node. */
    uint32_t *at = dag->made.items;
    at[0] = 0;
    for (Position position = 0; position < table->size; position++) {
        CodeKind kind = code_kind(table, position);
        if (kind == CODE_ABSTRACTION)
            at[position + 1] = at[position] + 1;
        else if (kind == CODE_APPLICATION)
            at[position + 1] = at[code_link(table, position)] = at[position];
    }
    for (Position position = table->size; position-- > 0;) {
        CodeKind kind = code_kind(table, position);
        uint32_t link = code_link(table, position);
        if (kind == CODE_ABSTRACTION) {
            at[position] = abstract(dag, table->names[link], at[position + 1]);
        } else if (kind == CODE_APPLICATION) {
            at[position] = dag_apply(dag, at[position + 1], at[link]);
        } else if (kind == CODE_VARIABLE) {
            uint32_t loose = at[position] - at[link];
            at[position] = intern(dag, (DagNode){CODE_VARIABLE, .left = loose - 1, .loose = loose});
        } else {
            at[position] = DAG_FREE;
        }
    }
    return at[0];
}

DagId dag_contract(Dag *dag, DagId abstraction, DagId argument) {
    dag->visits.count = dag->made.count = 0;
    bool allocated = ARRAY_PUSH(dag->visits, (DagVisit){.node = dag->all.items[abstraction].left});
    while (dag_spend(dag, allocated) && dag->visits.count > 0) {
        DagVisit visit = ARRAY_POP(dag->visits);
        DagNode node = dag->all.items[visit.node];
        bool applies = node.kind == CODE_APPLICATION;
        DagId made;
        if (node.loose <= visit.depth) {
            made = visit.node;
        } else if (node.kind == CODE_VARIABLE) {
            made = argument;
        } else if (visit.visited) {
            DagId last = ARRAY_POP(dag->made);
            made = applies ? dag_apply(dag, ARRAY_POP(dag->made), last)
                           : abstract(dag, node.name, last);
        } else {
            allocated =
                ARRAY_PUSH(dag->visits, (DagVisit){visit.node, visit.depth, true}) &&
                (!applies || ARRAY_PUSH(dag->visits, (DagVisit){node.right, visit.depth, false})) &&
                ARRAY_PUSH(dag->visits, (DagVisit){node.left, visit.depth + !applies, false});
            continue;
        }
        allocated = ARRAY_PUSH(dag->made, made);
    }
    return dag->fuel ? dag->made.items[0] : DAG_FREE;
}

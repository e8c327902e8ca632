/* Reduces in leftmost-outermost order, and watches for a redex that comes back. Terms are
 * hash-consed, so a mark on a node is all that it takes to recognize one.
 *
 * A redex is marked AWAITS_HEAD until its weak head normal form is reached. If the redex comes to
 * the head again before that, it has none: (\x.x x) (\x.x x) is met again after one step.
 *
 * A redex with no further arguments is also marked AWAITS_NORMAL_FORM until its normal form is
 * complete. If it is met before that, again with no further arguments, its normal form would have
 * to contain itself: r = (\x.f (x x)) (\x.f (x x)) reduces to f r.
 *
 * A loop that piles up redexes in an argument never meets the same redex twice. So if the plain
 * search finds nothing, two more searches simplify each argument before it is substituted:
 * - SIMPLIFY_REDUCE takes a few head steps in the argument, and reduces \y.(\x.t) y to \x.t
 *   everywhere. Every round of the loop still has a head step, and a term with infinitely many of
 *   those in any reduction has no weak head normal form.
 * - SIMPLIFY_PRUNE also drops the arguments of a free variable. That only prunes the normal form,
 *   so the term has none if the pruned term has none.
 */
#include "reference/loops.h"

#include "reference/loops/dag_text.h"

typedef enum { SIMPLIFY_NOTHING, SIMPLIFY_REDUCE, SIMPLIFY_PRUNE } Simplification;
enum { AWAITS_HEAD = 1, AWAITS_NORMAL_FORM = 2, SIMPLIFIED = 4 };
enum { SIMPLIFYING_STEPS = 24, NODES_KEPT = 1 << 12 };

/* A marked redex, and the height of the stack under it. */
typedef struct {
    DagId redex;
    uint32_t height;
} RedexMark;

typedef ARRAY(RedexMark) RedexMarks;

typedef struct {
    Dag dag;
    /* The arguments of the head are above the floor. Below it are arguments of earlier heads, which
     * are still to be normalized. */
    ARRAY(DagId) stack;
    size_t floor;
    RedexMarks heads, normal_forms;
    Simplification simplification;
    bool pruned;
} LoopSearch;

static DagNode *node_of(const LoopSearch *search, DagId id) {
    return &search->dag.all.items[id];
}

/* Pushes the arguments of a term, and returns its head. */
static DagId unwind(LoopSearch *search, DagId id) {
    while (node_of(search, id)->kind == CODE_APPLICATION &&
           dag_spend(&search->dag, ARRAY_PUSH(search->stack, node_of(search, id)->right)))
        id = node_of(search, id)->left;
    return id;
}

/* The argument's weak head normal form if a few steps reach it, and otherwise the argument. */
static DagId reduce_a_little(LoopSearch *search, DagId argument) {
    Dag *dag = &search->dag;
    size_t base = search->stack.count;
    DagId head = unwind(search, argument);
    for (int steps = 0;
         steps < SIMPLIFYING_STEPS && dag->fuel && head != DAG_FREE && search->stack.count > base;
         steps++)
        head = unwind(search, dag_contract(dag, head, ARRAY_POP(search->stack)));
    if (head != DAG_FREE && search->stack.count > base)
        head = argument;
    else if (search->simplification == SIMPLIFY_PRUNE)
        search->pruned |= search->stack.count > base;
    else
        while (search->stack.count > base)
            head = dag_apply(dag, head, ARRAY_POP(search->stack));
    search->stack.count = base;
    return head;
}

static DagId simplify(LoopSearch *search, DagId argument) {
    if (search->simplification == SIMPLIFY_NOTHING ||
        node_of(search, argument)->kind != CODE_APPLICATION)
        return argument;
    if (!(node_of(search, argument)->marks & SIMPLIFIED)) {
        DagId reduced = reduce_a_little(search, argument);
        node_of(search, argument)->simplified = reduced;
        node_of(search, argument)->marks |= SIMPLIFIED;
    }
    return node_of(search, argument)->simplified;
}

static void mark_redex(LoopSearch *search, RedexMarks *marked, unsigned mark, DagId redex) {
    node_of(search, redex)->marks |= (uint8_t)mark;
    dag_spend(&search->dag, ARRAY_PUSH(*marked, (RedexMark){redex, (uint32_t)search->stack.count}));
}

/* Unmarks the redexes at this height of the stack and above, which have got what they awaited. */
static void unmark_redexes(LoopSearch *search, RedexMarks *marked, unsigned mark, size_t height) {
    while (marked->count > 0 && ARRAY_LAST(*marked).height >= height)
        node_of(search, ARRAY_POP(*marked).redex)->marks &= (uint8_t)~mark;
}

static LoopKind reduce(LoopSearch *search, DagId term, Loop *loop) {
    Dag *dag = &search->dag;
    bool exact = true; /* no piece has been lost to pruning */
    for (loop->pieces = 0;;) {
        DagId head = unwind(search, term);
        if (!dag_spend(dag, true))
            return LOOP_UNKNOWN;
        if (head == DAG_FREE) {
            loop->pieces++;
            exact &= !search->pruned;
            unmark_redexes(search, &search->heads, AWAITS_HEAD, 0);
            if (search->stack.count == 0)
                return exact ? LOOP_NONE : LOOP_UNKNOWN;
            unmark_redexes(search, &search->normal_forms, AWAITS_NORMAL_FORM, search->stack.count);
            term = ARRAY_POP(search->stack);
            search->floor = search->stack.count;
            continue;
        }
        unmark_redexes(search, &search->heads, AWAITS_HEAD, search->stack.count);
        if (search->stack.count == search->floor) {
            loop->pieces++;
            term = dag_contract(dag, head, DAG_FREE);
            continue;
        }
        DagId argument = simplify(search, ARRAY_POP(search->stack));
        DagId redex = dag_apply(dag, head, argument);
        if (!dag->fuel)
            return LOOP_UNKNOWN;
        bool alone = search->stack.count == search->floor;
        unsigned marks = node_of(search, redex)->marks;
        if (marks & (alone ? AWAITS_HEAD | AWAITS_NORMAL_FORM : AWAITS_HEAD)) {
            dag_text_write(dag, redex, loop->redex, sizeof loop->redex);
            return exact && (marks & AWAITS_HEAD) ? LOOP_SILENT : LOOP_ENDLESS;
        }
        mark_redex(search, &search->heads, AWAITS_HEAD, redex);
        if (alone)
            mark_redex(search, &search->normal_forms, AWAITS_NORMAL_FORM, redex);
        term = dag_contract(dag, head, argument);
    }
}

void loops_find(const CodeTable *tables, size_t table_count, size_t fuel, Loop *loop) {
    static LoopSearch search;
    Dag *dag = &search.dag;
    loop->kind = LOOP_UNKNOWN;
    for (Simplification simplification = SIMPLIFY_NOTHING;
         simplification <= SIMPLIFY_PRUNE && loop->kind == LOOP_UNKNOWN &&
         dag_reset(dag, fuel / (SIMPLIFY_PRUNE + 1));
         simplification++) {
        search.stack.count = search.floor = search.heads.count = search.normal_forms.count = 0;
        search.simplification = simplification;
        search.pruned = false;
        dag->eta_reduces = simplification != SIMPLIFY_NOTHING;
        DagId term = dag_load(dag, &tables[0]);
        for (size_t i = 1; i < table_count; i++)
            term = dag_apply(dag, term, dag_load(dag, &tables[i]));
        loop->kind = reduce(&search, term, loop);
    }
    if (loop->kind == LOOP_UNKNOWN || dag->all.capacity > NODES_KEPT) {
        dag_free(dag);
        ARRAY_FREE(search.stack);
        ARRAY_FREE(search.heads);
        ARRAY_FREE(search.normal_forms);
    }
}

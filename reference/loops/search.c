/* Reduces in leftmost-outermost order, and watches for a redex that comes back.
 *
 * A redex is marked for as long as its weak head normal form is sought. If it is met in that time,
 * it has none. One with no arguments waiting is also marked for as long as its normal form is
 * sought. If it is met in that time, again with no arguments waiting, that normal form would hold
 * itself.
 *
 * Arguments that pile up redexes keep a redex from coming back as it was. So two more searches
 * tidy each argument before it is substituted:
 * - One reduces it a little, and \y.(\x.t) y to \x.t wherever that is made. Every round of the loop
 * still has a head step, and a term with infinitely many of those in any reduction has no weak head
 * normal form.
 * - One also drops the arguments of a free variable. That only prunes the normal form, so the term
 *   has none if the pruned term has none.
 */
#include "reference/loops.h"

#include "reference/loops/shapes.h"

typedef enum { TIDY_NOTHING, TIDY_REDUCE, TIDY_PRUNE } Tidying;
enum { SEEKS_HEAD = 1, SEEKS_ALL = 2, TIDIED = 4 };
enum { TIDYING_STEPS = 24, SHAPES_KEPT = 1 << 12 };

/* A marked redex, and the height of the stack under it. */
typedef struct {
    ShapeId redex;
    uint32_t height;
} Goal;

typedef ARRAY(Goal) Goals;

typedef struct {
    Shapes shapes;
    /* Above the floor are the head's arguments. Under it are subterms of the normal form to come.
     */
    ARRAY(ShapeId) stack;
    size_t floor;
    Goals heads, wholes;
    Tidying tidying;
    bool pruned;
} Search;

static Shape *shape_at(const Search *search, ShapeId id) {
    return &search->shapes.all.items[id];
}

/* Pushes the arguments of a shape, and gives its head. */
static ShapeId unwind(Search *search, ShapeId id) {
    while (shape_at(search, id)->kind == CODE_APPLICATION &&
           shapes_spend(&search->shapes, ARRAY_PUSH(search->stack, shape_at(search, id)->right)))
        id = shape_at(search, id)->left;
    return id;
}

/* The weak head normal form, if a few steps reach it. */
static ShapeId reduce_a_little(Search *search, ShapeId argument) {
    Shapes *shapes = &search->shapes;
    size_t base = search->stack.count;
    ShapeId head = unwind(search, argument);
    for (int steps = 0;
         steps < TIDYING_STEPS && shapes->fuel && head != SHAPE_FREE && search->stack.count > base;
         steps++)
        head = unwind(search, shapes_contract(shapes, head, ARRAY_POP(search->stack)));
    if (head != SHAPE_FREE && search->stack.count > base)
        head = argument;
    else if (search->tidying == TIDY_PRUNE)
        search->pruned |= search->stack.count > base;
    else
        while (search->stack.count > base)
            head = shapes_apply(shapes, head, ARRAY_POP(search->stack));
    search->stack.count = base;
    return head;
}

static ShapeId tidy(Search *search, ShapeId argument) {
    if (search->tidying == TIDY_NOTHING || shape_at(search, argument)->kind != CODE_APPLICATION)
        return argument;
    if (!(shape_at(search, argument)->marks & TIDIED)) {
        ShapeId reduced = reduce_a_little(search, argument);
        shape_at(search, argument)->shortcut = reduced;
        shape_at(search, argument)->marks |= TIDIED;
    }
    return shape_at(search, argument)->shortcut;
}

static void seek(Search *search, Goals *goals, unsigned mark, ShapeId redex) {
    shape_at(search, redex)->marks |= (uint8_t)mark;
    shapes_spend(&search->shapes, ARRAY_PUSH(*goals, (Goal){redex, (uint32_t)search->stack.count}));
}

/* The goals at this height and above have been reached. */
static void reach(Search *search, Goals *goals, unsigned mark, size_t height) {
    while (goals->count > 0 && ARRAY_LAST(*goals).height >= height)
        shape_at(search, ARRAY_POP(*goals).redex)->marks &= (uint8_t)~mark;
}

static LoopKind reduce(Search *search, ShapeId term, Loop *loop) {
    Shapes *shapes = &search->shapes;
    bool exact = true; /* no piece has been lost to pruning */
    for (loop->pieces = 0;;) {
        ShapeId head = unwind(search, term);
        if (!shapes_spend(shapes, true))
            return LOOP_UNKNOWN;
        if (head == SHAPE_FREE) {
            loop->pieces++;
            exact &= !search->pruned;
            reach(search, &search->heads, SEEKS_HEAD, 0);
            if (search->stack.count == 0)
                return exact ? LOOP_NONE : LOOP_UNKNOWN;
            reach(search, &search->wholes, SEEKS_ALL, search->stack.count);
            term = ARRAY_POP(search->stack);
            search->floor = search->stack.count;
            continue;
        }
        reach(search, &search->heads, SEEKS_HEAD, search->stack.count);
        if (search->stack.count == search->floor) {
            loop->pieces++;
            term = shapes_contract(shapes, head, SHAPE_FREE);
            continue;
        }
        ShapeId argument = tidy(search, ARRAY_POP(search->stack));
        ShapeId redex = shapes_apply(shapes, head, argument);
        if (!shapes->fuel)
            return LOOP_UNKNOWN;
        bool alone = search->stack.count == search->floor;
        unsigned marks = shape_at(search, redex)->marks;
        if (marks & (alone ? SEEKS_HEAD | SEEKS_ALL : SEEKS_HEAD)) {
            shapes_spell(shapes, redex, loop->redex, sizeof loop->redex);
            return exact && (marks & SEEKS_HEAD) ? LOOP_SILENT : LOOP_ENDLESS;
        }
        seek(search, &search->heads, SEEKS_HEAD, redex);
        if (alone)
            seek(search, &search->wholes, SEEKS_ALL, redex);
        term = shapes_contract(shapes, head, argument);
    }
}

void loops_find(const CodeTable *tables, size_t table_count, size_t fuel, Loop *loop) {
    static Search search;
    Shapes *shapes = &search.shapes;
    loop->kind = LOOP_UNKNOWN;
    for (Tidying tidying = TIDY_NOTHING; tidying <= TIDY_PRUNE && loop->kind == LOOP_UNKNOWN &&
                                         shapes_reset(shapes, fuel / (TIDY_PRUNE + 1));
         tidying++) {
        search.stack.count = search.floor = search.heads.count = search.wholes.count = 0;
        search.tidying = tidying;
        search.pruned = false;
        shapes->unwraps = tidying != TIDY_NOTHING;
        ShapeId term = shapes_load(shapes, &tables[0]);
        for (size_t i = 1; i < table_count; i++)
            term = shapes_apply(shapes, term, shapes_load(shapes, &tables[i]));
        loop->kind = reduce(&search, term, loop);
    }
    if (loop->kind == LOOP_UNKNOWN || shapes->all.capacity > SHAPES_KEPT) {
        shapes_free(shapes);
        ARRAY_FREE(search.stack);
        ARRAY_FREE(search.heads);
        ARRAY_FREE(search.wholes);
    }
}

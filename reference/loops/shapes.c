/* Makes each shape once, through a hash table, and substitutes in shapes. */
#include "reference/loops/shapes.h"

enum { FIRST_BUCKETS = 64 };

bool shapes_reset(Shapes *shapes, size_t fuel) {
    shapes->all.count = shapes->buckets.count = 0;
    shapes->fuel = fuel;
    return ARRAY_PUSH(shapes->all, (Shape){.kind = CODE_CONSTANT}) &&
           ARRAY_EXTEND(shapes->buckets, (size_t)FIRST_BUCKETS);
}

void shapes_free(Shapes *shapes) {
    ARRAY_FREE(shapes->all);
    ARRAY_FREE(shapes->buckets);
    ARRAY_FREE(shapes->visits);
    ARRAY_FREE(shapes->made);
}

static ShapeId *bucket_of(const Shapes *shapes, const Shape *shape) {
    uint64_t key = ((uint64_t)shape->right << 32 | shape->left) * 4 + shape->kind;
    uint64_t hash = (key ^ key >> 23) * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    return &shapes->buckets.items[hash & (shapes->buckets.count - 1)];
}

static bool double_buckets(Shapes *shapes) {
    size_t count = 2 * shapes->buckets.count;
    if (!ARRAY_RESERVE(shapes->buckets, count))
        return false;
    shapes->buckets.count = count;
    memset(shapes->buckets.items, 0, count * sizeof(ShapeId));
    for (ShapeId id = SHAPE_FREE + 1; id < shapes->all.count; id++) {
        ShapeId *bucket = bucket_of(shapes, &shapes->all.items[id]);
        shapes->all.items[id].next = *bucket;
        *bucket = id;
    }
    return true;
}

static ShapeId intern(Shapes *shapes, Shape shape) {
    if (!shapes_spend(shapes, shapes->all.count < shapes->buckets.count || double_buckets(shapes)))
        return SHAPE_FREE;
    ShapeId *bucket = bucket_of(shapes, &shape);
    for (ShapeId id = *bucket; id != SHAPE_FREE; id = shapes->all.items[id].next) {
        const Shape *known = &shapes->all.items[id];
        if (known->left == shape.left && known->right == shape.right && known->kind == shape.kind)
            return id;
    }
    shape.next = *bucket;
    if (ARRAY_PUSH(shapes->all, shape))
        return *bucket = (ShapeId)shapes->all.count - 1;
    shapes->fuel = 0;
    return SHAPE_FREE;
}

static ShapeId abstract(Shapes *shapes, const char *name, ShapeId body) {
    const Shape *all = shapes->all.items, *inner = &all[body];
    uint32_t reach = inner->reach;
    if (shapes->unwraps && inner->kind == CODE_APPLICATION && reach == 1 &&
        all[inner->right].kind == CODE_VARIABLE && all[inner->left].kind == CODE_ABSTRACTION &&
        all[inner->left].reach == 0)
        return inner->left;
    return intern(shapes, (Shape){CODE_ABSTRACTION, .left = body, .reach = reach - (reach > 0),
                                  .name = name});
}

ShapeId shapes_apply(Shapes *shapes, ShapeId function, ShapeId argument) {
    uint32_t left = shapes->all.items[function].reach, right = shapes->all.items[argument].reach;
    return intern(shapes, (Shape){CODE_APPLICATION, .left = function, .right = argument,
                                  .reach = left > right ? left : right});
}

ShapeId shapes_load(Shapes *shapes, const CodeTable *table) {
    if (!shapes_spend(shapes, table->size < shapes->fuel &&
                                  ARRAY_RESERVE(shapes->made, (size_t)table->size)))
        return SHAPE_FREE;
    /* A position has first its depth in binders, and then, from the last one back, its shape. */
    uint32_t *at = shapes->made.items;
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
            at[position] = abstract(shapes, table->names[link], at[position + 1]);
        } else if (kind == CODE_APPLICATION) {
            at[position] = shapes_apply(shapes, at[position + 1], at[link]);
        } else if (kind == CODE_VARIABLE) {
            uint32_t reach = at[position] - at[link];
            at[position] =
                intern(shapes, (Shape){CODE_VARIABLE, .left = reach - 1, .reach = reach});
        } else {
            at[position] = SHAPE_FREE;
        }
    }
    return at[0];
}

ShapeId shapes_contract(Shapes *shapes, ShapeId abstraction, ShapeId argument) {
    shapes->visits.count = shapes->made.count = 0;
    bool allocated =
        ARRAY_PUSH(shapes->visits, (ShapeVisit){.shape = shapes->all.items[abstraction].left});
    while (shapes_spend(shapes, allocated) && shapes->visits.count > 0) {
        ShapeVisit visit = ARRAY_POP(shapes->visits);
        Shape shape = shapes->all.items[visit.shape];
        bool applies = shape.kind == CODE_APPLICATION;
        ShapeId made;
        if (shape.reach <= visit.depth) {
            made = visit.shape;
        } else if (shape.kind == CODE_VARIABLE) {
            made = argument;
        } else if (visit.visited) {
            ShapeId last = ARRAY_POP(shapes->made);
            made = applies ? shapes_apply(shapes, ARRAY_POP(shapes->made), last)
                           : abstract(shapes, shape.name, last);
        } else {
            allocated =
                ARRAY_PUSH(shapes->visits, (ShapeVisit){visit.shape, visit.depth, true}) &&
                (!applies ||
                 ARRAY_PUSH(shapes->visits, (ShapeVisit){shape.right, visit.depth, false})) &&
                ARRAY_PUSH(shapes->visits, (ShapeVisit){shape.left, visit.depth + !applies, false});
            continue;
        }
        allocated = ARRAY_PUSH(shapes->made, made);
    }
    return shapes->fuel ? shapes->made.items[0] : SHAPE_FREE;
}

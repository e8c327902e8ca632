/* Terms with de Bruijn indices, of which each is made only once: so equal terms have equal numbers.
 * All free variables are one constant, since they never steer reduction. */
#ifndef LAMC_REFERENCE_LOOPS_SHAPES_H
#define LAMC_REFERENCE_LOOPS_SHAPES_H

#include "base/array.h"
#include "frontend/code.h"

typedef uint32_t ShapeId;

/* The constant, which also stands in for any shape that could not be made. */
enum { SHAPE_FREE = 0 };

typedef struct {
    uint8_t kind;     /* a CodeKind */
    uint8_t marks;    /* for the search */
    ShapeId left;     /* the body or the function, or a variable's index from 0 */
    ShapeId right;    /* the argument */
    uint32_t reach;   /* how many binders around it it needs; 0 if it is closed */
    ShapeId next;     /* in its bucket */
    ShapeId shortcut; /* for the search */
    const char *name; /* of the first abstraction that had this shape */
} Shape;

/* A shape under so many binders, and whether its parts have been visited. */
typedef struct {
    ShapeId shape;
    uint32_t depth;
    bool visited;
} ShapeVisit;

/* All zeros before the first shapes_reset. */
typedef struct {
    ARRAY(Shape) all;
    ARRAY(ShapeId) buckets;
    ARRAY(ShapeVisit) visits;
    ARRAY(uint32_t) made;
    bool unwraps; /* \y.(\x.t) y is made as its reduct \x.t, if that is closed */
    size_t fuel;  /* at 0, which a lack of memory also brings, every result means nothing */
} Shapes;

/* Forgets all shapes. False if there is no memory. */
bool shapes_reset(Shapes *shapes, size_t fuel);
void shapes_free(Shapes *shapes);

/* Takes a unit of fuel, or all of it after a failed allocation. Gives whether any is left. */
static inline bool shapes_spend(Shapes *shapes, bool allocated) {
    shapes->fuel = allocated && shapes->fuel ? shapes->fuel - 1 : 0;
    return shapes->fuel > 0;
}

ShapeId shapes_load(Shapes *shapes, const CodeTable *table);
ShapeId shapes_apply(Shapes *shapes, ShapeId function, ShapeId argument);

/* The body of a closed abstraction, with a closed argument for its variable. Closed parts are not
 * visited, so this costs no more than the abstraction's size in the source. */
ShapeId shapes_contract(Shapes *shapes, ShapeId abstraction, ShapeId argument);

/* A closed shape as a string, with "..." for what does not fit. */
void shapes_spell(const Shapes *shapes, ShapeId shape, char *text, size_t capacity);

#endif

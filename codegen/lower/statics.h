/* What a fused term puts in the heap before it runs: infos and static entries. Each is made when it
 * is first asked for, so a body that is always inlined gets neither these nor a label. */
#ifndef LAMC_CODEGEN_IMAGE_H
#define LAMC_CODEGEN_IMAGE_H

#include "codegen/lower/fused.h"
#include "codegen/unit.h"

typedef struct {
    size_t label; /* each is 0 until it has been asked for */
    Word info, address;
} Placement;

typedef struct {
    Unit *unit;
    const CodeTable *table;
    const Fused *fused;
    Word link; /* CHAIN_LINK, or 0 without counts */
    Word end;
    Placement *placements; /* by the index of the body */
    ARRAY(const Body *) unlowered, unwritten;
    ARRAY(const Body *) constructors; /* the first of each shape and cost, whose label all share */
    Fields descriptors, statics, binders, cuts;
} Image;

Image image_open(Unit *unit, const CodeTable *table, const Fused *fused);

size_t image_label(Image *image, const Body *body);
Word image_info(Image *image, const Body *body);
Word image_static(Image *image, Entry *entry);

/* The words of a body's entry, and how many after the header are references. */
Word image_size(const Image *image, const Body *body);
Word image_references(const Body *body);

/* Gives a body whose label has been asked for and not yet lowered, or NULL. */
const Body *image_next(Image *image);

TermCode image_close(Image *image, Word root);

#endif

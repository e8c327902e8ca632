/* What a fused term puts in the heap before it runs: infos and static entries. Each is made when it
 * is first asked for, so a body that is always inlined gets neither these nor a label. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_STATICS_H
#define LAMC_CODEGEN_LOWER_LABELS_STATICS_H

#include "codegen/lower/fuse/fused.h"
#include "codegen/lower/unit.h"

typedef struct {
    size_t label; /* each is 0 until it has been asked for */
    Word info;    /* a static entry follows it */
} Placement;

typedef struct {
    Unit *unit;
    const CodeTable *table;
    const Fused *fused;
    Word link; /* CHAIN_LINK, or 0 without counts */
    Word end;
    bool frozen, lacking;  /* the code is running, so nothing can be added; something had to be */
    Placement *placements; /* by the index of the body */
    ARRAY(const Body *) unlowered, unwritten;
    ARRAY(const Body *) constructors; /* the first of each shape and cost, whose label all share */
    Fields descriptors, entries, binders, constants;
} Statics;

Statics statics_open(Unit *unit, const Fused *fused, Word first_address);

size_t statics_label(Statics *statics, const Body *body);
Word statics_info(Statics *statics, const Body *body);
Word statics_entry(Statics *statics, Entry *entry);

/* Adds a descriptor for a body that has an info. */
void statics_describe(Statics *statics, const Body *body, size_t label);

/* The words of a body's entry, and how many after the header are references. */
Word statics_size(const Statics *statics, const Body *body);
Word statics_references(const Body *body);

/* Gives a body whose label has been asked for and not yet lowered, or NULL. */
const Body *statics_next(Statics *statics);

ImageFields statics_close(Statics *statics, Word root);

#endif

/* Builds the Image of a fused term: the infos and static entries that it needs in the heap.
 *
 * Each is made when a label first asks for it, and asking for a body's info asks for its label. So
 * a body that is always inlined gets neither, and lowering goes on until no label is owed. */
#ifndef LAMC_CODEGEN_LOWER_LABELS_STATICS_H
#define LAMC_CODEGEN_LOWER_LABELS_STATICS_H

#include "codegen/lower/fuse/fused.h"
#include "codegen/lower/unit.h"

/* Each field is 0 until it has been asked for. */
typedef struct {
    size_t label; /* the number of its symbol */
    Word info;    /* its address; the body's static entry, if it has one, follows it */
} Placement;

typedef ARRAY(Word) WordArray;

typedef struct {
    Unit *unit;
    const CodeTable *table;
    const Fused *fused;
    Word link; /* CHAIN_LINK, or 0 without counts */
    Word end;  /* the next free address */

    /* Hot labels are for an image that is running already, to which nothing can be added. So it is
     * frozen, and a request for something that it lacks sets `refused`. */
    bool frozen, refused;

    Placement *placements; /* by the index of the body */
    ARRAY(const Body *) labels_to_lower, entries_to_write;
    ARRAY(const Body *) constructors; /* the first of each shape and cost, whose label all share */
    ARRAY(Descriptor) descriptors;
    WordArray entries, binders, constants;
} Statics;

Statics statics_open(Unit *unit, const Fused *fused, Word first_address);

/* The symbol of a body's label, the address of its info, and the address of a static entry. */
size_t statics_label(Statics *statics, const Body *body);
Word statics_info(Statics *statics, const Body *body);
Word statics_entry(Statics *statics, Entry *entry);

/* For hot labels: a new symbol for a body, and a descriptor that pairs it with the body's info. */
size_t statics_declare_label(Statics *statics, const Body *body);
void statics_describe(Statics *statics, const Body *body, size_t label);

/* The words of a body's entry, and how many of those after the header are references. */
Word statics_size(const Statics *statics, const Body *body);
Word statics_references(const Body *body);

/* Gives a body whose label has been asked for and not yet lowered, or NULL. */
const Body *statics_next(Statics *statics);

Image statics_close(const Statics *statics, Word root);

#endif

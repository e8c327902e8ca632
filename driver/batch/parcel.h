/* A row of terms, packed for a worker. */
#ifndef LAMC_DRIVER_BATCH_PARCEL_H
#define LAMC_DRIVER_BATCH_PARCEL_H

#include "base/array.h"
#include "frontend/code.h"

/* About a millisecond of small terms. */
enum { PARCEL_TERMS = 2500, PARCEL_BYTES = 1 << 18 };

typedef struct {
    uint64_t line;
    uint32_t first_node, size, first_name, name_count;
} ParcelTerm;

/* All zeros is an empty one. A compiled program's workers have its terms, so its parcel is that. */
typedef struct {
    uint64_t first; /* the number of its first term */
    ARRAY(ParcelTerm) terms;
    ARRAY(CodeNode) nodes;
    ARRAY(char) spellings; /* of the names, each with a zero byte */

    /* While it is filled. Terms in a row share their names if they can. */
    uint32_t name_count, last_first_name;
    size_t last_spelling;

    ARRAY(const char *) names; /* once it is unpacked */
} Parcel;

/* These give false when memory runs out. */
bool parcel_add(Parcel *parcel, const CodeTable *table, uint64_t line);
bool parcel_unpack(Parcel *parcel);

bool parcel_is_full(const Parcel *parcel);
CodeTable parcel_table(const Parcel *parcel, const ParcelTerm *term);
void parcel_free(Parcel *parcel);

#endif

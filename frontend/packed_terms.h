/* Many code tables as two flat arrays with no pointer in them. A compiled program stores its terms
 * in this form, so that millions need no relocation, and --batch sends them to workers in it. */
#ifndef LAMC_FRONTEND_PACKED_TERMS_H
#define LAMC_FRONTEND_PACKED_TERMS_H

#include "base/unicode.h"
#include "frontend/unpack.h"

/* All zeros is empty. The owner calls packed_terms_free. */
typedef struct {
    size_t count;
    ARRAY(uint32_t) words; /* for each term a short header, then its nodes */
    TextBuffer names;      /* each with a zero byte after it */

    /* The last list of names: where it starts, and how many it has. Terms in a row share a list for
     * as long as their names agree with it. */
    size_t list_start;
    uint32_t list_count;
} PackedTerms;

/* Adds a copy of the table and the number of its first line. With `same_names` the caller promises
 * that the names are those of the term before, which spares comparing them. False when memory runs
 * out; the terms can then only be freed. */
bool packed_terms_add(PackedTerms *packed, const CodeTable *table, uint64_t line, bool same_names);
void packed_terms_free(PackedTerms *packed);

#endif

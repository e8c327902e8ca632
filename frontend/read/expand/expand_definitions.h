/* Makes the table of frontend/definitions.h. The caller frees the Terms. */
#ifndef LAMC_FRONTEND_READ_EXPAND_EXPAND_DEFINITIONS_H
#define LAMC_FRONTEND_READ_EXPAND_EXPAND_DEFINITIONS_H

#include "frontend/read/common/reader.h"

/* The definitions that are in scope in the input: its own, and then the imported ones. Large ones
 * are left out, so the table is small whatever the input's size. The Terms has one table or none.
 */
Status expand_scope(Reader *reader, Terms *terms);

/* The same, for these definitions. With `all`, each is listed and far larger ones have terms. */
Status expand_listed(Reader *reader, const uint32_t *definitions, size_t count, bool all,
                     Terms *terms);

#endif

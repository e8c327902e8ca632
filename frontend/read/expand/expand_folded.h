/* Makes the FoldedTerms of frontend/outline.h. */
#ifndef LAMC_FRONTEND_READ_EXPAND_EXPAND_FOLDED_H
#define LAMC_FRONTEND_READ_EXPAND_EXPAND_FOLDED_H

#include "frontend/read/expand/expand.h"

/* The result lives in the arena of the expander's builder, which remembers a lack of memory. */
Status expand_folded(Expander *expander, const ReaderItem *terms, size_t count,
                     FoldedTerms *folded);

#endif

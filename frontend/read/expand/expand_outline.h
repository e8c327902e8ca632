/* Makes the Outline of frontend/outline.h. */
#ifndef LAMC_FRONTEND_READ_EXPAND_EXPAND_OUTLINE_H
#define LAMC_FRONTEND_READ_EXPAND_EXPAND_OUTLINE_H

#include "frontend/read/common/reader.h"

/* Makes the parts that the reader's options ask for, while the input's source is still there. They
 * live in *arena, which the caller closes. An input with no term has `main` for its folded term. */
Status expand_outline(Reader *reader, Outline *outline, Arena **arena);

#endif

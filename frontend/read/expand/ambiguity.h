/* Two imports may define the same name, if the definitions are the same term. That is decided on
 * their expansions, so `2` equals `\f.\x.f (f x)`, and the names of binders do not matter. */
#ifndef LAMC_FRONTEND_READ_EXPAND_AMBIGUITY_H
#define LAMC_FRONTEND_READ_EXPAND_AMBIGUITY_H

#include "frontend/read/common/reader.h"

/* Sets *other to an imported definition of the name that differs from the one in scope, or to
 * READER_NONE. The module must be in scope. If all are equal, the name's conflict is cleared. */
Status ambiguity_find(Reader *reader, const ReaderModule *module, uint32_t name, uint32_t *other);

#endif

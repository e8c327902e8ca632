/* Sorts resolved definitions into binding groups: the sets of those that are mutually recursive. */
#ifndef LAMC_FRONTEND_READ_RESOLVE_BINDING_GROUPS_H
#define LAMC_FRONTEND_READ_RESOLVE_BINDING_GROUPS_H

#include "frontend/read/common/reader.h"

/* Groups the definitions from `first` on. The earlier ones must have their groups already. */
Status binding_groups_find(Reader *reader, uint32_t first);

#endif

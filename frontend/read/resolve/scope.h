/* The resolve stage: gives each use its meaning. In order of preference that is a definition of
 * the module itself, an imported one, one that the session has kept, a numeral, or a constant.
 *
 * Nothing here reports an error. The caller is told of each problem, and reports it.
 */
#ifndef LAMC_FRONTEND_READ_RESOLVE_SCOPE_H
#define LAMC_FRONTEND_READ_RESOLVE_SCOPE_H

#include "frontend/read/common/reader.h"

/* Brings a module's own and imported definitions into scope, and lists its exports. Its imports
 * must have been resolved. Of two own definitions of a name, the first wins. Returns false when
 * memory runs out; the scope must be left in either case. */
bool scope_enter(Reader *reader, uint32_t module);
void scope_leave(Reader *reader, uint32_t module);

typedef enum {
    SCOPE_RESOLVED,
    SCOPE_IMPORTED_TWICE, /* the use has the first definition; that is fine if the others equal it
                           */
    SCOPE_LARGE_NUMERAL,
    SCOPE_UNBOUND
} ScopeResult;

/* Sets the kind and the target of a use. The item's module must be in scope. */
ScopeResult scope_resolve(const Reader *reader, const ReaderItem *item, NameUse *use);

#endif

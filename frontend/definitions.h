/* The definitions of an input, as one closed term, so that they can go wherever a code table can.
 *
 * The term binds the definitions as any term does, and its body lists the names in scope, each as
 * a binder with the term that the name stands for. `id = \x.x; two = 2` is
 *
 *     (\id.(\two.\id.id (\two.two two)) 2) (\x.x)
 *                ^ the list
 *
 * A name whose term was left out is a binder alone. A table of size 0 has no definitions.
 */
#ifndef LAMC_FRONTEND_DEFINITIONS_H
#define LAMC_FRONTEND_DEFINITIONS_H

#include "frontend/read_types.h"

/* A walk over the list starts from all zeros. */
typedef struct {
    const char *name;
    Position term; /* 0 if it was left out */
    Position next;
} ListedDefinition;

/* Where the list starts. Each binder before it is that of a definition, or of a group of them. */
Position definitions_list(const CodeTable *definitions);

/* Moves to the next name, or returns false. */
bool definitions_next(const CodeTable *definitions, ListedDefinition *listed);

/* If the name is not listed, the result is all zeros. */
ListedDefinition definitions_find(const CodeTable *definitions, const char *name);

/* Makes a closed term of a listed one, with only the definitions that it needs. The table lives in
 * the arena, and shares the names. Its nodes are NULL when memory runs out. */
CodeTable definitions_extract(const CodeTable *definitions, ListedDefinition listed, Arena *arena);

#endif

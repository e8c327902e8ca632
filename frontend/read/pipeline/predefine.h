/* Gives a reader a definition that comes from a code table, and not from a text. */
#ifndef LAMC_FRONTEND_READ_PIPELINE_PREDEFINE_H
#define LAMC_FRONTEND_READ_PIPELINE_PREDEFINE_H

#include "frontend/read/common/reader.h"

/* Defines a name as a closed term, between two inputs. It is found as a session's names are, so any
 * definition of the input hides it; but it is not added to Reader.kept. Returns the number of the
 * name, or NAME_NONE when memory runs out. */
uint32_t predefine(Reader *reader, const char *name, const CodeTable *table);

#endif

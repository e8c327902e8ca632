/* FORMAT_LET: the named syntax, with each repeated subterm bound once. */
#ifndef LAMC_FRONTEND_PRINT_LET_WRITER_H
#define LAMC_FRONTEND_PRINT_LET_WRITER_H

#include "frontend/graph.h"
#include "frontend/print/namer.h"

/* Chooses a name for the lets, one that looks like no name in these tables. */
const char *let_writer_name(const CodeTable *tables, size_t count);

/* Writes the line of a closed normal form, with a namer that has begun. False when the graph has
 * failed. */
bool let_writer_write(TextSink *sink, BinderNamer *namer, bool unicode, const char *let_name,
                      Graph *graph, GraphTerm term);

#endif

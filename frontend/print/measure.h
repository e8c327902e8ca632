/* FORMAT_SIZE and FORMAT_BITS for a term in a graph. */
#ifndef LAMC_FRONTEND_PRINT_MEASURE_H
#define LAMC_FRONTEND_PRINT_MEASURE_H

#include "frontend/graph.h"
#include "frontend/print/sink.h"

/* Writes the line of FORMAT_SIZE or FORMAT_BITS. False when the graph has failed. */
bool measure_write(TextSink *sink, Format format, Graph *graph, GraphTerm term);

#endif

/* FORMAT_SIZE and FORMAT_BITS for a term in a graph. */
#ifndef LAMC_FRONTEND_PRINT_MEASURE_H
#define LAMC_FRONTEND_PRINT_MEASURE_H

#include "frontend/graph.h"
#include "frontend/print/sink.h"

/* A number of any length is an array of limbs, or digits in this base, the lowest first. */
#define MEASURE_BASE UINT64_C(1000000000000000000)

void measure_put(TextSink *sink, const uint64_t *limbs, size_t count);

/* Fails the term, as FORMAT_BLC and FORMAT_BITS have no code for a constant. */
void measure_fail_constant(TextSink *sink, Format format, const char *name);

/* Writes the line of FORMAT_SIZE or FORMAT_BITS. False when the graph has failed. */
bool measure_write(TextSink *sink, Format format, Graph *graph, GraphTerm term);

#endif

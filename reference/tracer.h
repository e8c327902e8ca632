/* Traces: a run written out one row a step, in one of several views and formats. */
#ifndef LAMC_REFERENCE_TRACER_H
#define LAMC_REFERENCE_TRACER_H

#include "frontend/code.h"
#include "reference/limits.h"

#include <stdio.h>

/* The default limits on steps in the formats latex and html. */
#define TRACE_LATEX_STEPS 200
#define TRACE_HTML_STEPS 1000

typedef enum { TRACE_TEXT, TRACE_KINDS, TRACE_JSON, TRACE_LATEX, TRACE_HTML } TraceFormat;

/* The machine, linear leftmost-outermost reduction, or leftmost-outermost β-reduction. */
typedef enum { VIEW_MACHINE, VIEW_LSC, VIEW_BETA } TraceView;

typedef struct {
    TraceFormat format;
    TraceView view;
    bool decode;        /* adds the decoding of each state of the machine */
    const char *title;  /* for html: the name of the input, in any bytes, or NULL */
    const char *source; /* for html: the text of the input, or NULL */
    ReferenceLimits limits;
    size_t width; /* for text: cells are cut so that a row has at most so many columns; or 0 */
} TraceOptions;

/* Traces each term in turn, up to the first that does not finish, and sets *steps to the steps
 * shown of the last one traced. The output is a complete document however the trace ends. Errors
 * are left to the caller to report. */
Outcome tracer_write_terms(const CodeTable *tables, size_t count, const TraceOptions *options,
                           FILE *out, uint64_t *steps);

/* Writes one run as the JSON object that trace/stepper.js shows. The object is complete however the
 * run ends. */
Outcome tracer_write_for_stepper(const CodeTable *table, TraceView view,
                                 const ReferenceLimits *limits, FILE *out);

#endif

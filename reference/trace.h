/* Writes runs out step by step, as they are made. */
#ifndef LAMC_REFERENCE_TRACE_H
#define LAMC_REFERENCE_TRACE_H

#include "frontend/code.h"
#include "reference/limits.h"

#include <stdio.h>

/* For latex and html, where the limits sets no limit. */
#define TRACE_LATEX_STEPS 200
#define TRACE_HTML_STEPS 1000

typedef enum { TRACE_TEXT, TRACE_KINDS, TRACE_JSON, TRACE_LATEX, TRACE_HTML } TraceFormat;

/* The machine, linear leftmost-outermost reduction, or leftmost-outermost β-reduction. */
typedef enum { VIEW_MACHINE, VIEW_LSC, VIEW_BETA } View;

typedef struct {
    TraceFormat format;
    View view;
    bool decode;        /* adds the decoding of each state of the machine */
    const char *title;  /* for html: the name of the input, in any bytes, or NULL */
    const char *source; /* for html: the text of the input, or NULL */
    ReferenceLimits budget;
} TraceOptions;

/* Traces each term in turn, up to the first that does not finish, and gives the steps shown of the
 * last. What it has written is a whole document either way. It says nothing on standard error. */
Outcome trace_terms(const CodeTable *tables, size_t count, const TraceOptions *options, FILE *out,
                    uint64_t *steps);

/* Writes one run as the JSON object that trace/stepper.js shows. It is whole however the run ends.
 */
Outcome trace_for_stepper(const CodeTable *table, View view, const ReferenceLimits *limits,
                          FILE *out);

#endif

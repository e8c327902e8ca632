/* The interface between tracer.c, which makes the rows of a trace, and the formats, which write
 * them. */
#ifndef LAMC_REFERENCE_TRACE_TRACE_WRITER_H
#define LAMC_REFERENCE_TRACE_TRACE_WRITER_H

#include "reference/machine/notation.h"
#include "reference/tracer.h"

/* In a table, the columns of the step and its rule come before the cells. */
enum { MAX_CELLS = STATE_CELLS + 1, LEADING_COLUMNS = 2 };

/* The run of one term, at the row that is to be written. */
typedef struct {
    const TraceOptions *options;
    FILE *out;
    size_t number; /* of this term, from 1 */
    Mam *mam;

    size_t cell_count;
    const char *titles[MAX_CELLS];

    uint64_t step;
    const char *rule;  /* the step that led here, or NULL in the first row */
    Position position; /* of the code or the next redex, or NOWHERE */
    const char *cells;

    /* For table_page.h: the cells of the rows not yet written, and the width of each column. */
    TextBuffer page;
    size_t page_row_count, widths[LEADING_COLUMNS + MAX_CELLS];
} TraceRun;

/* A format. Any function but `row` may be NULL. `cut` is NULL if the run has finished, and
 * otherwise a clause that says why it stopped. */
typedef struct {
    uint64_t default_steps; /* the default limit on steps, or 0 for none */
    size_t cell_limit;      /* bytes; 0 if the format shows no cells */
    bool marks;             /* mark the next redex, and the code in a decoding */
    void (*begin)(const TraceOptions *options, FILE *out);
    void (*begin_run)(TraceRun *run);
    void (*row)(TraceRun *run);
    void (*end_run)(TraceRun *run, const char *cut);
    void (*end)(FILE *out);
} TraceWriter;

extern const TraceWriter trace_writer_text, trace_writer_kinds, trace_writer_json,
    trace_writer_latex, trace_writer_html;

/* The runs of trace_writer_html, without the page around them. */
extern const TraceWriter trace_writer_stepper;

#endif

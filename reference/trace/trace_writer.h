/* What a format of traces is given, and what it has to do. It is internal to reference/. */
#ifndef LAMC_REFERENCE_TRACE_TRACE_WRITER_H
#define LAMC_REFERENCE_TRACE_TRACE_WRITER_H

#include "reference/machine/notation.h"
#include "reference/trace.h"

/* In a table, the columns of the step and its rule come before the cells. */
enum { MAX_CELLS = STATE_CELLS + 1, LEADING_COLUMNS = 2 };

/* The run of one term, at the row that is to be written. */
typedef struct {
    const TraceOptions *options;
    FILE *out;
    size_t number, term_count; /* terms are numbered from 1 */
    Mam *mam;

    size_t cell_count;
    const char *titles[MAX_CELLS];

    uint64_t step;
    const char *rule;  /* the step that led here, or NULL in the first row */
    Position position; /* of the code or the next redex, or NOWHERE */
    const char *cells;

    /* A table is laid out a page at a time, so that it streams: the cells of the page's rows. */
    TextBuffer page;
    size_t page_row_count, widths[LEADING_COLUMNS + MAX_CELLS];
} TraceRun;

/* Any function but row may be NULL. A cut says why the run stops short, or is NULL. */
typedef struct {
    uint64_t default_steps; /* 0 for none */
    size_t cell_limit;      /* 0 if it needs no cells */
    bool marks;             /* on the next redex, and on the code in a decoding */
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

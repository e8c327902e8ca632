/* What a format of traces is given, and what it has to do. It is internal to reference/. */
#ifndef LAMC_REFERENCE_TRACE_FORMAT_H
#define LAMC_REFERENCE_TRACE_FORMAT_H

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
    TextBuffer held;
    size_t held_rows, widths[LEADING_COLUMNS + MAX_CELLS];
} Sheet;

/* Any function but row may be NULL. A cut says why the run stops short, or is NULL. */
typedef struct {
    uint64_t default_steps; /* 0 for none */
    size_t cell_limit;      /* 0 if it needs no cells */
    bool marks;             /* on the next redex, and on the code in a decoding */
    void (*begin)(const TraceOptions *options, FILE *out);
    void (*begin_run)(Sheet *sheet);
    void (*row)(Sheet *sheet);
    void (*end_run)(Sheet *sheet, const char *cut);
    void (*end)(FILE *out);
} Style;

extern const Style style_text, style_kinds, style_json, style_latex, style_html;

/* The runs of style_html, without the page around them. */
extern const Style style_stepper;

#endif

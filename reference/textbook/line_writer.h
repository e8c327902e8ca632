/* The interface between reduction.c, which makes the lines of a reduction, and their formats. */
#ifndef LAMC_REFERENCE_TEXTBOOK_LINE_WRITER_H
#define LAMC_REFERENCE_TEXTBOOK_LINE_WRITER_H

#include "reference/textbook.h"

typedef enum { RULE_START, RULE_BETA, RULE_UNFOLD } LineRule;

/* The texts are cells of reference/machine/notation.h. */
typedef struct {
    const TextbookOptions *options;
    FILE *out;
    size_t run;    /* the number of the term among those written, from 1 */
    uint64_t step; /* the β-steps up to and including this line */
    LineRule rule;
    const char *term;     /* with the next redex, or the name to unfold, marked */
    const char *unfolded; /* the name, for RULE_UNFOLD */
    const char *renames;  /* two cells for each renamed binder: its old name and its new */
    size_t rename_count;
} TextbookLine;

/* A format. `end_run` follows the last line of a term, if there was any. Its value is NULL unless
 * that line is a normal form. */
typedef struct {
    const char *head, *foot; /* of the document */
    uint64_t default_steps;
    size_t line_bytes;
    void (*line)(const TextbookLine *line);
    void (*end_run)(const TextbookLine *last, const TextbookEnding *ending, const char *value);
} TextbookWriter;

/* In the order of TextbookFormat. */
extern const TextbookWriter line_writers[TEXTBOOK_LATEX + 1];

#endif

/* Terms and the parts of a state as UTF-8 text, in the paper's notation.
 *
 * A Notation collects cells: strings that lie one after another in its text, one for each column of
 * a trace. Control characters, which no name can hold, separate the items of a list and enclose
 * marked subterms. Each format writes those in its own way. For example, a stack of x and y is the
 * cell "x\x03y", which is `x : y` as text and ["x","y"] as JSON.
 */
#ifndef LAMC_REFERENCE_MACHINE_NOTATION_H
#define LAMC_REFERENCE_MACHINE_NOTATION_H

#include "reference/machine/mam.h"

#include <stdio.h>

#define NOTATION_MARK "\x01"
#define NOTATION_UNMARK "\x02"
#define NOTATION_CONS "\x03"  /* between the items of a list; the empty list is the empty cell */
#define NOTATION_REDEX "\x04" /* a second kind of mark, which NOTATION_UNMARK also ends */

/* The subterms to mark: a TermPlace is one, NOWHERE none, and MARK_ALL all. */
typedef struct {
    TermPlace code, redex;
} NotationMarks;
#define MARK_ALL (NOWHERE - 1)
#define NO_MARKS ((NotationMarks){NOWHERE, NOWHERE})

/* What may stand at a place without parentheses. */
typedef enum { ANY_TERM, NO_ABSTRACTION, ATOM_ONLY } Precedence;

/* Something still to be written: the subterm at `place` if `text` is NULL, and otherwise the text,
 * followed by the variable of the node at `place` unless that is NOWHERE. */
typedef struct {
    const char *text;
    TermPlace place;
    Precedence allowed;
} NotationTask;

typedef struct {
    Mam *mam;
    const Variables *variables;
    size_t limit;    /* a longer cell is cut at about this many bytes, and ends in "…" */
    TextBuffer text; /* not to be read once the budget has a shortage */
    size_t start;    /* of the cell that is being written */
    bool cut;        /* whether that cell has been cut */
    uint64_t nodes;  /* of all terms so far, cut or not */
    Term code;
    ARRAY(NotationTask) tasks;
} Notation;

Notation notation_open(Mam *mam, size_t limit);
Notation notation_open_for_terms(const Variables *variables, size_t limit); /* not for states */
void notation_close(Notation *notation);

/* Empties the text. */
void notation_clear(Notation *notation);

/* Writes one cell. */
void notation_term(Notation *notation, const Term *term, NotationMarks marks);

/* notation_state writes a cell for each of these titles. */
enum { STATE_CELLS = 5 };
extern const char *const notation_state_titles[STATE_CELLS];
void notation_state(Notation *notation, const MamState *state);

/* The cell after this one. */
const char *notation_next(const char *cell);

/* Prints a cell as plain text, unless `out` is NULL, and returns its width on a terminal. */
size_t notation_print(const char *cell, FILE *out);

#endif

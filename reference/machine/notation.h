/* Terms and the parts of a state as UTF-8 text, in the paper's notation.
 *
 * A notation writes cells, one after another, into its text. A cell is a string. Control
 * characters, which no name holds, give it the structure that each format then spells in its own
 * way.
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

/* Text to write, a variable after it if there is a place, or with no text a subterm. */
typedef struct {
    const char *text;
    TermPlace place;
    Precedence allowed;
} NotationTask;

typedef struct {
    Mam *mam;
    size_t limit;    /* a cell of about this many bytes is cut, and ends in "…" */
    TextBuffer text; /* of char; it is not to be read once memory is exhausted */
    size_t start;    /* of the cell that is being written */
    bool cut;        /* that cell */
    uint64_t nodes;  /* of all terms so far, cut or not */
    Term code;
    ARRAY(NotationTask) tasks;
} Notation;

Notation notation_open(Mam *mam, size_t limit);
void notation_close(Notation *notation);

/* Empties the text. */
void notation_clear(Notation *notation);

/* Writes one cell. */
void notation_term(Notation *notation, const Term *term, NotationMarks marks);

/* Writes a cell for each of these. */
enum { STATE_CELLS = 5 };
extern const char *const notation_state_titles[STATE_CELLS];
void notation_state(Notation *notation, const MamState *state);

/* The cell after this one. */
const char *notation_next(const char *cell);

/* Prints a cell as plain text, or with out NULL only measures it. Gives its width on a terminal. */
size_t notation_print(const char *cell, FILE *out);

#endif

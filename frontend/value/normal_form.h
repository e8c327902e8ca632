/* A normal form that is kept whole, as an array of its pieces, so that it can be searched.
 *
 * A place is an index into that array, and a subterm is a range of places. The `level` of a
 * variable is changed to the place of its binder. Several normal forms may lie one after another.
 */
#ifndef LAMC_FRONTEND_VALUE_NORMAL_FORM_H
#define LAMC_FRONTEND_VALUE_NORMAL_FORM_H

#include "base/budget.h"
#include "frontend/piece.h"

/* A cell of a string takes this many places, from its binder to its tail. */
enum { STRING_CELL_PLACES = 45 };

typedef struct {
    uint32_t end;       /* of the subterm that starts here */
    uint32_t first_use; /* where a binder's part of `uses` starts; the next place has its end */
    bool iterates;      /* the subterm is f (f (... y)), for some variables f and y */
    bool is_text;       /* the subterm is a list of bytes in UTF-8, which may be empty */
} PlaceFacts;

typedef struct {
    uint32_t level, arguments;
} UnfinishedHead;

/* All zeros is empty, but for the budget. */
typedef struct {
    Budget *budget;
    ARRAY(Piece) pieces;
    ARRAY(uint32_t) binders; /* around the next piece */
    ARRAY(UnfinishedHead) heads;

    /* Set by normal_form_index. */
    ARRAY(PlaceFacts) facts;
    ARRAY(uint32_t) uses; /* the places of the variables, in order, for one binder after another */
} NormalForm;

enum { SUBTERM_MOST_BINDERS = 16 };

/* The term \b1...\bn.t, where t starts at `place` and the binders are among those around it. The
 * tail of the Church list \c.\n.c 1 (c 2 n) is such a term: \c.\n.c 2 n. */
typedef struct {
    uint32_t place, count;
    uint32_t binders[SUBTERM_MOST_BINDERS];
} Subterm;

/* Appends a piece. Returns true if it is the last of its normal form. The budget has any failure.
 */
bool normal_form_add(NormalForm *form, Piece piece);

/* Drops all from a place on, where a normal form starts. */
void normal_form_cut(NormalForm *form, size_t place);

/* Prepares the functions below, once the last normal form is whole. False after a shortage. */
bool normal_form_index(NormalForm *form);

static inline uint32_t normal_form_end(const NormalForm *form, uint32_t place) {
    return form->facts.items[place].end;
}

/* Whether a binder's variable occurs in the subterm at a place, in logarithmic time. */
bool normal_form_uses(const NormalForm *form, uint32_t place, uint32_t binder);

/* Takes the first binder off a subterm, and returns its place; or UINT32_MAX if there is none. */
uint32_t subterm_open(const NormalForm *form, Subterm *subterm);

/* The value of a Church numeral, or UINT32_MAX for any other term. */
uint32_t subterm_numeral(const NormalForm *form, Subterm subterm);

/* The byte of the string's cell that starts at a place, or -1 if no such cell does. */
int normal_form_byte(const NormalForm *form, size_t place);

void normal_form_free(NormalForm *form);

#endif

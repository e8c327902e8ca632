/* Terms of the linear substitution calculus:  t ::= x | λx.t | t u | t[x←u].
 *
 * A term is an array of its nodes in prefix order, with the body t of a substitution before its
 * content u. For example, (x y)[x←z] is the five nodes: substitution, application, x, y, z. So a
 * subterm is a range of places, a context is the place of its hole, and the paper's
 * leftmost-outermost order is the order of the places.
 */
#ifndef LAMC_REFERENCE_TERMS_TERM_H
#define LAMC_REFERENCE_TERMS_TERM_H

#include "reference/terms/variables.h"

/* The index of a node in any term. A Position is such an index in the initial term. */
typedef uint32_t TermPlace;
#define NOWHERE UINT32_MAX

typedef enum {
    TERM_VARIABLE = CODE_VARIABLE,
    TERM_ABSTRACTION = CODE_ABSTRACTION,
    TERM_APPLICATION = CODE_APPLICATION,
    TERM_CONSTANT = CODE_CONSTANT,
    TERM_SUBSTITUTION
} TermKind;

typedef struct {
    TermKind kind;
    Variable variable; /* of all but an application */
    Position origin;   /* the node of the initial term that this one descends from */
    uint32_t size;     /* of the subterm */
    TermPlace binder;  /* of a variable; NOWHERE if it is free */
} TermNode;

/* An ARRAY that knows its budget. It starts as TERM_EMPTY, and its owner calls term_free. */
typedef struct {
    TermNode *items;
    size_t count, capacity;
    Budget *budget;
} Term;

#define TERM_EMPTY(owner) ((Term){.budget = (owner)})

static inline void term_free(Term *term) {
    BUDGET_FREE(term->budget, *term);
}

static inline void term_swap(Term *first, Term *second) {
    Term old = *first;
    *first = *second;
    *second = old;
}

static inline TermNode *term_at(const Term *term, TermPlace place) {
    return &term->items[place];
}

static inline TermPlace term_size(const Term *term) {
    return (TermPlace)term->count;
}

static inline TermPlace term_end(const Term *term, TermPlace place) {
    return place + term_at(term, place)->size;
}

/* The argument of an application, or the content of a substitution. */
static inline TermPlace term_right(const Term *term, TermPlace place) {
    return term_end(term, place + 1);
}

static inline bool term_binds(const TermNode *node) {
    return node->kind == TERM_ABSTRACTION || node->kind == TERM_SUBSTITUTION;
}

static inline bool term_is_free(const TermNode *node) {
    return node->kind == TERM_VARIABLE && node->binder == NOWHERE;
}

/* Whether the node is a variable that a substitution binds. */
static inline bool term_is_substituted(const Term *term, TermPlace place) {
    const TermNode *node = term_at(term, place);
    return node->kind == TERM_VARIABLE && node->binder != NOWHERE &&
           term_at(term, node->binder)->kind == TERM_SUBSTITUTION;
}

/* Adds `count` nodes for the caller to fill in, and returns the first. NULL if there is no memory.
 */
TermNode *term_extend(Term *term, size_t count);

/* Copies a term into an empty one. False if there is no memory. */
bool term_copy(Term *term, const Term *original);

/* Fills an empty term from a code table, with a variable of its own for each binder. False if there
 * is no memory. */
bool term_load(Term *term, const CodeTable *table, Variables *variables);

/* Sets the sizes from the kinds. */
void term_measure(Term *term);

/* Sets the binders from the sizes and the variables, by the usual rules of scope. The nodes may be
 * those of several terms in a row. */
void term_bind(Term *term, Variables *variables);

/* Equality up to α. */
bool term_equal(const Term *first, const Term *second);

#endif

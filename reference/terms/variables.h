/* Fresh variables, for the terms and states that are shown to people.
 *
 * The first variable with a given source name is written as that name, and later ones get a
 * subscript: x, x₁, x₂. No two variables are written alike, and lamc can read each back as a name.
 */
#ifndef LAMC_REFERENCE_TERMS_VARIABLES_H
#define LAMC_REFERENCE_TERMS_VARIABLES_H

#include "base/unicode.h"
#include "frontend/code.h"

/* An index into the infos. The first variable of each source name has the index of that name in the
 * code table. */
typedef uint32_t Variable;

typedef struct {
    uint32_t name, subscript;
    uint32_t uses;        /* in a name's first variable: how many variables have that name */
    uint32_t last_binder; /* scratch space for term_bind */
} VariableInfo;

typedef struct {
    Budget *budget;
    ARRAY(VariableInfo) infos;
    const char *const *names;
    size_t primes; /* between a name and its subscript, where source names have subscripts too */
} Variables;

/* The table must outlive the variables. False if there is no memory; close them either way. */
bool variables_open(Variables *variables, const CodeTable *table, Budget *budget);
void variables_close(Variables *variables);

/* Replaces the variable by an unused one of the same source name. False if there is no memory. */
bool variables_fresh(Variables *variables, Variable *variable);

/* Appends the variable's name to the text. A lack of memory is left in the budget. */
void variables_write(const Variables *variables, Variable variable, TextBuffer *text);

static inline VariableInfo *variable_info(const Variables *variables, Variable variable) {
    return &variables->infos.items[variable];
}

#endif

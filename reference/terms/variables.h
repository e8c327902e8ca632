/* The supply of variables for the terms and states that are shown to people.
 *
 * The first variable of a source name is written as that name, and later ones get a subscript: x,
 * x₁, x₂. No two variables are written alike, and each reads back as a name.
 */
#ifndef LAMC_REFERENCE_TERMS_VARIABLES_H
#define LAMC_REFERENCE_TERMS_VARIABLES_H

#include "frontend/code.h"
#include "reference/terms/text.h"

/* The first ones are the indices of the code table's names. */
typedef uint32_t Variable;

typedef struct {
    uint32_t name, subscript;
    uint32_t uses;        /* of the name, if this is its first variable */
    uint32_t last_binder; /* belongs to term_bind */
} VariableInfo;

typedef struct {
    Budget *budget;
    ARRAY(VariableInfo) infos;
    const char *const *names;
    size_t primes; /* between a name and its subscript, where source names have subscripts too */
} Variables;

/* The table must outlive them. False if there is no memory; they are to be closed either way. */
bool variables_open(Variables *variables, const CodeTable *table, Budget *budget);
void variables_close(Variables *variables);

/* Replaces the variable by an unused one of the same source name. False if there is no memory. */
bool variables_fresh(Variables *variables, Variable *variable);

/* Appends its name to a pile of characters. */
void variables_write(const Variables *variables, Variable variable, TextBuffer *text);

static inline VariableInfo *variable_info(const Variables *variables, Variable variable) {
    return &variables->infos.items[variable];
}

#endif

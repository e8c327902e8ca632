/* Chooses how each subterm of a normal form is to be written as a value.
 *
 * A string is always written as one. Otherwise the first that fits is taken of: a numeral, a list,
 * a definition, a constructor that leaves fewer abstractions, and the term as it is. But one term
 * can be several of these, as \a.\b.b is 0, [] and false. So a form whose binders have the term's
 * names goes before those whose binders do not.
 *
 * Whether a constructor leaves fewer abstractions depends on the choices for its arguments. Each
 * subterm is decided once, after those that it depends on.
 */
#ifndef LAMC_FRONTEND_VALUE_DECODER_H
#define LAMC_FRONTEND_VALUE_DECODER_H

#include "frontend/value/dictionary.h"

typedef enum {
    VALUE_UNDECIDED,
    VALUE_NUMERAL,
    VALUE_STRING,
    VALUE_LIST,
    VALUE_DEFINITION,
    VALUE_CONSTRUCTOR,
    VALUE_PLAIN
} ValueKind;

typedef struct {
    uint32_t abstractions;      /* in its text */
    uint32_t list_abstractions; /* in its text as a list, if it is one */
    uint32_t repeats;           /* how often a constructor with one parameter is nested here */
    unsigned entry : 28;        /* the definition or the constructor */
    unsigned kind : 3;
    unsigned is_list : 1; /* whether or not it is written as one */
} ValueChoice;

/* A subterm has a number. That is its place, if it has no binders from around it. A new decoder is
 * all zeros, but for the first two fields. */
typedef struct {
    Dictionary *dictionary;
    const NormalForm *form;
    Triples opened;             /* the other subterms: a binder, and the number of its body */
    ARRAY(ValueChoice) choices; /* by number */
    ARRAY(uint32_t) undecided;
    ARRAY(Subterm) arguments; /* of the latest match */
    uint64_t most_work;
} ValueDecoder;

/* Decides the whole of an indexed normal form, whose number is 0. False after a shortage. */
bool decoder_decide(ValueDecoder *decoder);

/* Returns 0 after a shortage. */
uint32_t decoder_number(ValueDecoder *decoder, const Subterm *subterm);
Subterm decoder_subterm(const ValueDecoder *decoder, uint32_t number);

/* Whether a subterm is an entry applied to arguments, which are then in decoder->arguments. */
bool decoder_match(ValueDecoder *decoder, uint32_t entry, Subterm subterm);

void decoder_free(ValueDecoder *decoder);

#endif

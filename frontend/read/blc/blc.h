/* Reads binary lambda calculus (BLC): 00 is an abstraction, 01 an application, and i ones and a
 * zero are the index i. So 0010 is \a.a. The bits are either packed eight to a byte, the highest
 * first, or written as the characters 0 and 1. */
#ifndef LAMC_FRONTEND_READ_BLC_BLC_H
#define LAMC_FRONTEND_READ_BLC_BLC_H

#include "frontend/read/common/builder.h"
#include "frontend/read/common/reader.h"

typedef enum {
    BLC_ZERO, /* these two come only from blc_bit */
    BLC_ONE,
    BLC_OK,
    BLC_END,   /* the bits have run out */
    BLC_STRAY, /* a character is neither a bit nor a space */
    BLC_FREE,  /* an index has no binder */
    BLC_LARGE,
    BLC_NO_MEMORY
} BlcResult;

/* A new reader is all zeros, but for the first three fields. Its owner calls blc_free. */
typedef struct {
    const Source *source;
    bool packed, open;
    size_t at;    /* in bits if packed, else in bytes */
    size_t node;  /* where the latest node began */
    size_t total; /* the nodes of earlier tables that count towards the limit */
    bool in_progress;
    ARRAY(CodeNode) nodes;
    ARRAY(Position) binders;
    ARRAY(PendingArgument) pending;
    Names constants;
    ARRAY(const char *) names; /* of a term that has constants */
} BlcReader;

/* Reads one term, whose table lives until the next call. blc_report reports a result other than
 * BLC_OK. */
BlcResult blc_term(BlcReader *reader, CodeTable *table);
Status blc_report(const BlcReader *reader, BlcResult result);
void blc_free(BlcReader *reader);

/* Moves past *remaining terms, and counts that number down. After BLC_END it can be called again
 * when there are more bits. */
BlcResult blc_skip_terms(BlcReader *reader, size_t *remaining);

/* Moves past spaces, and returns whether a line ended among them. */
bool blc_skip_spaces(const Source *source, size_t *at);

BlcResult blc_bit(BlcReader *reader);

#endif

/* Binary lambda calculus: 00 is an abstraction, 01 an application, i ones and a zero the index i.
 * Bits are packed eight to a byte, highest first, or are the characters 0 and 1. */
#ifndef LAMC_FRONTEND_READ_BLC_BLC_H
#define LAMC_FRONTEND_READ_BLC_BLC_H

#include "frontend/read/expand/expand.h"

/* What is found in place of a bit, and why a term could not be read. */
typedef enum {
    BLC_ZERO,
    BLC_ONE,
    BLC_OK,
    BLC_END,
    BLC_STRAY,
    BLC_FREE,
    BLC_LARGE,
    BLC_NO_MEMORY
} BlcResult;

/* All zeros but the first three fields is a new one. */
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

/* Reads one term. Its table lives until the next. */
BlcResult blc_term(BlcReader *reader, CodeTable *table);
Status blc_report(const BlcReader *reader, BlcResult result);
void blc_free(BlcReader *reader);

/* Moves past so many terms. If the bits end first, it can go on once there are more. */
BlcResult blc_skip_terms(BlcReader *reader, size_t *remaining);

/* Moves past spaces, and gives whether a line ended among them. */
bool blc_skip_spaces(const Source *source, size_t *at);

BlcResult blc_bit(BlcReader *reader);

/* As read_text. Of a partial source it reads one term, and leaves the rest as it is. */
Status blc_file_read(Source *source, bool packed, bool open, Terms *terms);

#endif

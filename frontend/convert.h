/* Writes terms in another notation, as they are. The printer cannot do that: it takes pieces, and
 * only a normal form has those. A term that is normal has the same text here as there. */
#ifndef LAMC_FRONTEND_CONVERT_H
#define LAMC_FRONTEND_CONVERT_H

#include "base/status.h"
#include "frontend/code.h"

#include <stdbool.h>
#include <stdio.h>

typedef enum {
    CONVERT_NAMED,
    CONVERT_DEBRUIJN,
    CONVERT_BLC,
    CONVERT_BLC8, /* CONVERT_BLC with eight bits to a byte, and zeros to fill the last */
    CONVERT_SIZE,
    CONVERT_BITS, /* the length of CONVERT_BLC */
    CONVERT_SVG
} ConvertFormat;

/* The values of --format, in the order of ConvertFormat. */
#define CONVERT_CHOICES "named|debruijn|blc|blc8|size|bits|svg"

typedef struct {
    ConvertFormat format;
    bool unicode;
} ConvertOptions;

/* Writes a line for each term, or the bytes of CONVERT_BLC8, and stops at the first failure.
 * Returns STATUS_TROUBLE for a failed write or a constant in binary lambda calculus, and
 * STATUS_LIMIT for a lack of memory or a term too large to draw. Every failure but a closed pipe is
 * reported. */
Status convert_write(const CodeTable *tables, size_t count, const ConvertOptions *options,
                     FILE *out);

#endif

/* The settings of lowering: the passes that turn a code table into labels (codegen/lower/). */
#ifndef LAMC_CODEGEN_LOWERING_H
#define LAMC_CODEGEN_LOWERING_H

#include "runtime/abi.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    int level;   /* 0 makes each transition; 1 fuses them; 2 also memoizes */
    bool counts; /* false under --no-counts */
} LowerOptions;

enum { MAX_CASES = 4 }; /* branches of a case analysis that a label tests for */

/* The constructors that have been seen. fields[n][i] has bit k set if some constructor selects the
 * ith of n branches and gives it k fields. */
typedef struct {
    uint16_t fields[MAX_CASES + 1][MAX_CASES];
} KnownShapes;

/* What lowering keeps from one term or block to the next. */
typedef struct {
    Word first_address; /* for the next infos and static entries */
    size_t spare;       /* instructions that tests for constructors may still add */
    KnownShapes shapes; /* a block may well be given the data of an earlier one */
} LowerState;

#endif

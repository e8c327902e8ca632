/* Decides whether two terms are β-equal, for `equal` and `test`. It runs them side by side, and
 * compares their normal forms as they come. Meanwhile summaries try to decide the question without
 * walking them. Nothing is printed. The caller must have called stop_defer (base/os/stop.h). */
#ifndef LAMC_CLI_EQUAL_SIDE_BY_SIDE_H
#define LAMC_CLI_EQUAL_SIDE_BY_SIDE_H

#include "driver/engine_run.h"
#include "driver/limits.h"
#include "frontend/equality.h"
#include "summary/equality_check.h"

/* So many of the first pieces are kept, to show the text that leads up to a difference. */
enum { SIDE_KEPT_PIECES = 4096 };

typedef struct {
    bool eta;
    Limits limits;
    SummarySettings summaries;
    LoopTest *loop_test; /* if not NULL, a side that is proved to loop is cut short */
} EqualSettings;

/* How far summaries have come. */
typedef struct {
    EqualityCheck *check; /* NULL if there is none */
    CheckResult result;
    double asked_at; /* when the result was last asked for, and so when it came */
} CheckState;

typedef struct {
    PieceStream stream;
    CheckState *summaries;
    const CodeTable *table;
    EngineRun run;
    bool cut_short;
    uint64_t found; /* pieces so far */
    Piece batch[ENGINE_RUN_PIECES], kept[SIDE_KEPT_PIECES];
} ComparedTerm;

typedef enum {
    PAIR_EQUAL,
    PAIR_DIFFERENT,        /* at `difference` */
    PAIR_DIFFERENT_FAR_IN, /* as summaries have found, which have the sizes */
    PAIR_CUT_SHORT,        /* the run of `stopped` says why */
    PAIR_OUT_OF_MEMORY
} PairVerdict;

typedef struct {
    PairVerdict verdict;
    Difference difference;
    const ComparedTerm *stopped;
    EngineOptions options; /* of each side */
    CheckState summaries;
    ComparedTerm *sides; /* two, unless the verdict needed no run */
} ComparedPair;

/* The pair must stay in place, and the caller closes it. */
void side_by_side_compare(ComparedPair *pair, const CodeTable *first, const CodeTable *second,
                          const EqualSettings *settings);
void side_by_side_close(ComparedPair *pair);

#endif

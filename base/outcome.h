/* Why a run has stopped, or that it has not. Every engine and command uses these same words. */
#ifndef LAMC_BASE_OUTCOME_H
#define LAMC_BASE_OUTCOME_H

typedef enum {
    OUTCOME_RUNNING,       /* it has not ended: it has paused, or has yet to begin */
    OUTCOME_FINISHED,      /* it has reached the normal form */
    OUTCOME_NEEDS_INPUT,   /* it can go on once it is given more input (--io) */
    OUTCOME_OUT_OF_STEPS,  /* --max-steps */
    OUTCOME_OUT_OF_MEMORY, /* --max-memory, or the system has no more */
    OUTCOME_OUT_OF_TIME,   /* --timeout */
    OUTCOME_DEFAULT_LIMIT, /* the limit on steps that `trace` and `check` have when none is given */
    OUTCOME_INTERRUPTED,   /* its caller has asked it to stop */
    OUTCOME_LOOPS,         /* the term has been proved to have no normal form */
    OUTCOME_WRONG_FORM,    /* the result is not the numeral or boolean that --format asks for */
    OUTCOME_FAILED         /* any other failure, which has been reported */
} Outcome;

#endif

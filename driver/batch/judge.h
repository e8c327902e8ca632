/* Runs terms under limits of their own, and gives each a record. */
#ifndef LAMC_DRIVER_BATCH_JUDGE_H
#define LAMC_DRIVER_BATCH_JUDGE_H

#include "driver/answer.h"
#include "driver/batch/record.h"

typedef struct Judge Judge;

/* What has become of the term after the last record. */
typedef enum {
    NEXT_UNTOUCHED,
    NEXT_RUNNING,
    NEXT_CRAMPED /* it needs more than a share of the memory */
} NextTerm;

struct Judge {
    Driver *driver;
    /* Takes the records when they are many or have waited long, which may be in the middle of the
     * next term. A failure ends the run. */
    Status (*deliver)(Judge *judge, NextTerm next);
    bool has_share; /* the driver's cap on memory is lower than a term is owed */

    /* Zero at the start. */
    Records records;
    Pace pace;
    Status failure; /* of a delivery */
    double began;   /* the term at hand, under --timeout */
    bool timer_set;
};

/* The judge must stay in place from now on. Its owner frees the text of its records. */
void judge_start(Judge *judge);

/* Adds the record of a term: the table, or if that is NULL the program's term of this number. It
 * gives STATUS_OK unless the run must end: after Ctrl-C, a failed delivery, or the records'
 * trouble.
 */
Status judge_term(Judge *judge, uint64_t number, const CodeTable *table, uint64_t line);

/* Delivers the records now, between two terms. */
Status judge_deliver(Judge *judge);

#endif

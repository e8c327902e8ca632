/* The records of --batch: one line of JSON for each term. docs/batch.md describes the keys. */
#ifndef LAMC_DRIVER_BATCH_RECORDS_H
#define LAMC_DRIVER_BATCH_RECORDS_H

#include "base/array.h"
#include "base/status.h"
#include "driver/stats.h"

typedef struct {
    uint64_t term, line;
    Outcome outcome;    /* one that has a name in records.c */
    const char *result; /* for OUTCOME_FINISHED, without its newline */
    size_t result_size;
    bool has_counts;
    Counts counts;
    uint64_t size;
} Record;

/* The records of consecutive terms, as text. All zeros is none. The owner frees the text. */
typedef struct {
    ARRAY(char) text;
    size_t count;
    Status worst;    /* the exit code that they call for */
    char error[256]; /* if not empty, why the next term has no record and the run must end */
} Records;

/* Returns false when memory runs out. */
bool records_add(Records *records, const Record *record);

/* Empties the records, and frees their text if it has grown large. */
void records_clear(Records *records);

/* What has been written so far. */
typedef struct {
    uint64_t count;
    Status worst;
} RecordTotals;

/* Writes the records to standard output, each whole or not at all, and adds them to the totals.
 * Then it reports their error, if any, or updates the progress line. Returns STATUS_OK unless the
 * run must end. */
Status records_write(const Records *records, RecordTotals *totals);

#endif

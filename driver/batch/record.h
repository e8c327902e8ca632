/* The records of --batch, in memory and on their way out. */
#ifndef LAMC_DRIVER_BATCH_RECORD_H
#define LAMC_DRIVER_BATCH_RECORD_H

#include "base/array.h"
#include "base/status.h"
#include "driver/stats.h"

typedef enum {
    VERDICT_OK,
    VERDICT_NO,
    VERDICT_LOOPS,
    VERDICT_MAX_STEPS,
    VERDICT_MAX_MEMORY,
    VERDICT_TIMEOUT
} Verdict;

typedef struct {
    uint64_t term, line;
    Verdict verdict;
    const char *result; /* for VERDICT_OK, without its line end */
    size_t result_size;
    bool has_counts;
    Counts counts;
    uint64_t size;
} Record;

/* Whole records, one a line. All zeros is none. */
typedef struct {
    ARRAY(char) text;
    size_t count;
    Status worst;      /* the exit code that they call for */
    char trouble[256]; /* if not empty, why the next term has no record and the run must end */
} Records;

/* False when memory runs out. */
bool records_add(Records *records, const Record *record);

/* Empties them, and gives back the memory of a long one. */
void records_clear(Records *records);

/* Standard output, with what has gone there. */
typedef struct {
    bool is_file;
    uint64_t count;
    Status worst;
} Ledger;

Ledger ledger_open(void);

/* Writes the records and reports their trouble. After Ctrl-C it stops between two records. It gives
 * STATUS_OK unless the run must end. */
Status ledger_write(Ledger *ledger, const Records *records);

#endif

/* One term's way from its table to its text: what plain runs and --batch have in common. */
#ifndef LAMC_DRIVER_ANSWER_H
#define LAMC_DRIVER_ANSWER_H

#include "driver/driver.h"
#include "driver/pump.h"

typedef struct {
    /* The same for all terms. */
    EngineOpener *open_engine;
    const RunOptions *options;
    EngineOptions engine_options;
    size_t argument_count;
    Printer *printer; /* which reports only a failed write */
    Format format;
    Run blank; /* how each run starts */

    /* The term at hand. */
    Program program;
    CodeTable *tables; /* the term, then the ARGs */
    Question question;
    Run run;
} Driver;

/* Sets up the rest from the options, the opener, the program and the ARGs. The text goes to the
 * stream, or stays in the printer if that is NULL. The caller closes the printer. */
Status answer_prepare(Driver *driver, FILE *out);

/* Sets the cap on memory, which takes a new printer. False when memory runs out. */
bool answer_set_cap(Driver *driver, FILE *out, size_t max_memory);

/* Runs a term of the program into the printer. A failure is one of input or output, which has been
 * reported, or the printer's, which printer_problem has. Otherwise driver->run has the verdict. */
Status answer_term(Driver *driver, size_t term);

/* The counts and the size of that term. They are good until answer_release. */
Counts answer_counts(const Driver *driver);
uint64_t answer_size(const Driver *driver);
void answer_release(Driver *driver);

/* Results wait in a buffer, but not for long. All zeros is a new pace. */
typedef struct {
    size_t unclocked;
    double delivered_at;
} Pace;

/* Should they be delivered before a term of this size begins? It seldom reads the clock. */
bool pace_due(Pace *pace, size_t nodes);

/* As the number of nodes, this makes it read the clock. */
enum { PACE_NOW = 2048 };

#endif

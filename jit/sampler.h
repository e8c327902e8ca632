/* Samples a long run now and then, and gives its hot code better labels.
 *
 * In a burst of some hundred samples, every info is given one label, which notes the entry and goes
 * on to the real label. Their shapes are cleared meanwhile, so that no label takes a constructor's
 * fields without entering it. A round is many bursts spread over a period. At its end each term,
 * ARG or block with a fair share of the samples is compiled again for what was seen
 * (codegen/profile.h), and these hot labels replace the last round's. The labels that the code was
 * loaded with are called plain. The period starts long enough to pay for the compile, and grows.
 *
 * All this only saves time. So where memory is short it stops, and the run goes on as it is. */
#ifndef LAMC_JIT_SAMPLER_H
#define LAMC_JIT_SAMPLER_H

#include "base/os/executable.h"
#include "codegen/native.h"
#include "runtime/machine.h"

/* Code that has been loaded, and its range of the watched infos. */
typedef struct {
    Origin origin;
    size_t first, count;
    size_t samples;        /* of this round, while that ends */
    Executable executable; /* its hot labels */
    bool installed;        /* whether they are in its infos */
} WatchedCode;

typedef struct {
    Label *plain; /* NULL if it cannot get a hot label */
    Label *label; /* during a burst, these two keep what the info had */
    Word shape;
} WatchedInfo;

/* All zeros is off. */
typedef struct {
    bool on;
    size_t
        forced_samples; /* for tests: a round is one burst of so many, and the first is at once */
    ARRAY(WatchedCode) codes;
    Word nodes; /* of all those */

    /* For each watched info, in the order of their addresses. */
    ARRAY(uint32_t) addresses, bodies;
    ARRAY(WatchedInfo) infos;

    ARRAY(Sample) samples; /* of this round */
    size_t burst;          /* samples that this burst has still to take */
    bool sampling;         /* whether the sampling label is in the infos */
    Word work;             /* words allocated since the last burst */
    Word rounds, growth;   /* so far, and how many times the period has grown */
} Sampler;

/* The infos of the runtime and of the walker must be in place. */
void sampler_start(Machine *machine);
void sampler_free(Sampler *sampler);

/* Adds code that has just been loaded. */
void sampler_watch(Machine *machine, Origin origin, const Image *image);

/* The rest are the machine's hooks. These two enclose each run of labels. */
void sampler_resume(Machine *machine);
void sampler_pause(Machine *machine, Event event);

/* Starts a burst or ends a round, if one is due after so many more words have been allocated. */
void sampler_advance(Machine *machine, Word work);

/* Deoptimization: what hot labels assume of this info no longer holds. A hot label inlines only
 * within its own term, ARG or block, so only the one that has this info gets its plain labels back.
 * No hot label is under way, as the runtime's own label calls this. */
void sampler_retract(Machine *machine, Word info);

#endif

/* Watches a long run now and then, and gives its hot code the labels of codegen/profile.h. */
#ifndef LAMC_JIT_SAMPLER_H
#define LAMC_JIT_SAMPLER_H

#include "base/os/executable.h"
#include "codegen/native.h"
#include "codegen/profile.h"

/* Code that has been loaded, and its part of the watched infos. */
typedef struct {
    Origin origin;
    size_t first, count;
} WatchedCode;

typedef struct {
    Label *plain; /* the label that it was loaded with, if it may get a hot one */
    Label *label; /* with the shape: what it has outside a burst */
    Word shape;
} WatchedInfo;

/* All zeros is off. */
typedef struct {
    bool on;
    size_t eagerness; /* for tests: the samples of a round. It is one burst, the first at once. */
    ARRAY(WatchedCode) codes;
    ARRAY(Placed) placed;     /* by address */
    ARRAY(WatchedInfo) infos; /* for each of those */
    Word nodes;

    ARRAY(Sample) samples;
    size_t burst;  /* samples that it has still to take */
    bool sampling; /* its label is in the infos */
    Word work;     /* since the last burst */
    Word rounds, growth;
    bool installed;        /* some infos have hot labels */
    Executable executable; /* the hot labels of the last round */
} Sampler;

/* The runtime's infos must be in place. */
void sampler_start(Word *heap);
void sampler_free(Sampler *sampler);

/* Tells of code that has just been loaded. */
void sampler_watch(Word *heap, Origin origin, const Image *image);

/* They enclose each run of labels. */
void sampler_resume(Word *heap);
void sampler_pause(Word *heap, Event event);

/* Takes back the hot labels, as what they assume no longer holds. */
void sampler_retract(Word *heap);

/* Starts a burst or ends a round, if one is due after so many more words. No label may be running.
 */
void sampler_advance(Word *heap, Word work);

#endif

/* The arguments of a hole. `64 2 (\b.b false true)` gives its hole 2^65 of them, so a long run of
 * arguments that a substitution leaves alone is passed on as one bundle. */
#ifndef LAMC_SUMMARY_METHOD_SPINE_H
#define LAMC_SUMMARY_METHOD_SPINE_H

#include "summary/method/entry.h"

const Spine *spine_with(Store *store, const Spine *earlier, Entry *argument);

/* NULL if the spine is short, or the substitution may change it. */
Entry *spine_bundle(Store *store, const Spine *spine, Substitution *substitution);

/* The same arguments, with no bundle that the substitution may change. */
const Spine *spine_unbundled(Store *store, const Spine *spine, Substitution *substitution);

/* The same arguments, with no bundle. */
const Spine *spine_flat(Store *store, const Spine *spine);

#endif

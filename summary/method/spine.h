/* The arguments of a hole. `64 2 (\b.b false true)` gives its hole 2^65 of them, so a long run of
 * arguments that a substitution leaves alone is passed on as one bundle. */
#ifndef LAMC_SUMMARY_METHOD_SPINE_H
#define LAMC_SUMMARY_METHOD_SPINE_H

#include "summary/method/thunk.h"

const Spine *spine_with(ThunkHeap *heap, const Spine *earlier, Thunk *argument);

/* NULL if the spine is short, or the substitution may change it. */
Thunk *spine_bundle(ThunkHeap *heap, const Spine *spine, Substitution *substitution);

/* The same arguments, with no bundle that the substitution may change. */
const Spine *spine_unbundled(ThunkHeap *heap, const Spine *spine, Substitution *substitution);

/* The same arguments, with no bundle. */
const Spine *spine_flat(ThunkHeap *heap, const Spine *spine);

#endif

/* Spines, and bundles of their arguments.
 *
 * A spine can be far too long to write out: `64 2 (\b.b false true)` applies its hole to 2^65
 * arguments, by doubling the spine 64 times. So a long spine that a substitution leaves alone is
 * passed on as one argument, a bundle. A spine may hold bundles, and so may theirs, which makes
 * each doubling a few cells. When an abstraction meets a bundle, the result is a thunk (THUNK_CALL)
 * and is found only once.
 */
#ifndef LAMC_SUMMARY_METHOD_SPINE_H
#define LAMC_SUMMARY_METHOD_SPINE_H

#include "summary/method/thunk.h"

/* The spine with one more argument at its end. */
const Spine *spine_with(ThunkHeap *heap, const Spine *earlier, Thunk *argument);

/* The spine as a bundle. NULL if the spine is short, or if the substitution may change it. */
Thunk *spine_bundle(ThunkHeap *heap, const Spine *spine, Substitution *substitution);

/* The same arguments, with no bundle that the substitution may change. */
const Spine *spine_unbundled(ThunkHeap *heap, const Spine *spine, Substitution *substitution);

/* The same arguments, with no bundle. */
const Spine *spine_flat(ThunkHeap *heap, const Spine *spine);

#endif

/* Run-length encoding of the stack.
 *
 * In `n (\l. l a b) x`, the numeral n pushes a and b n times before x takes the first of them. With
 * n in the millions, most of the time would go to the system's clearing of new pages. So the
 * collector cuts the top arguments into groups of a fixed size, and replaces a row of equal groups
 * by the first of them and a frame that counts the others:
 *
 *     ... G G G G rest    becomes    ... G | frame with 3 copies | rest
 *
 * A function that runs out of arguments meets this frame, and so does an open variable. To a label
 * it looks like the update frame of a thunk in the old space, so the label jumps to the runtime.
 * That puts one copy back for a function, and all of them for an open variable. The hidden copies
 * still count towards the cap on memory, so that a term which pushes for ever still stops. */
#ifndef LAMC_RUNTIME_HEAP_RUN_LENGTH_H
#define LAMC_RUNTIME_HEAP_RUN_LENGTH_H

#include "runtime/heap.h"

/* The frame's tag, and its word for the number of hidden copies. */
enum { FRAME_RUN_LENGTH = FRAME_TAGS, FRAME_COPIES = FRAME_M };

/* The words of a group, and the same under stress. Any pattern whose length divides this is found.
 */
enum { RUN_LENGTH_GROUP = 240, STRESSED_RUN_LENGTH_GROUP = 6 };

/* Encodes the arguments above the top frame. It starts just below `fresh`, as an earlier call has
 * seen the lower ones. The stack must have no watermark. Gives the lowest word that has changed, or
 * the top. */
Word *run_length_encode(Storage *storage, Word *fresh);

/* For a top frame of this kind, above the watermark: puts a group back under the arguments that lie
 * above the frame, or removes the frame if it has no copy left. Gives the stack's new top. */
Word *run_length_decode(Storage *storage, Word *sp);

#endif

/* Run-length encoding of the stack.
 *
 * In `n (\l. l a b) x`, the numeral n pushes a and b n times before x takes the first of them. With
 * n in the millions, most of the time would go to the system's clearing of new pages. So the
 * collector compares each block of the top arguments with the one below it, and replaces a row of
 * equal blocks by the first of them and a frame that counts the others:
 *
 *     ... B B B B rest    becomes    ... B | frame with 3 copies | rest
 *
 * To a label this frame looks like the update frame of an old thunk, which it leaves to the
 * runtime. The runtime then puts one copy back. The hidden copies still count towards the cap on
 * memory, so that a term which pushes for ever still stops. */
#ifndef LAMC_RUNTIME_HEAP_RUN_LENGTH_H
#define LAMC_RUNTIME_HEAP_RUN_LENGTH_H

#include "runtime/heap.h"

/* The frame's tag, and its word for the number of hidden copies. */
enum { FRAME_RUN_LENGTH = FRAME_TAGS, FRAME_COPIES = FRAME_M };

/* The words of a block, and the same under stress. A block is a multiple of the usual periods. */
enum { RUN_LENGTH_BLOCK = 240, STRESSED_RUN_LENGTH_BLOCK = 6 };

/* Encodes the arguments above the top frame, of which those below `fresh` have been looked at
 * before. The stack must have no watermark. Gives the lowest word that has changed, or the top. */
Word *run_length_encode(Storage *storage, Word *fresh);

/* For a top frame of this kind, above the watermark: puts a block back under the arguments that lie
 * above the frame, or removes the frame if it has no copy left. Gives the stack's new top. */
Word *run_length_decode(Storage *storage, Word *sp);

#endif

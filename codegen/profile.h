/* What a running machine has been seen to do, and the labels that are lowered anew for it. */
#ifndef LAMC_CODEGEN_PROFILE_H
#define LAMC_CODEGEN_PROFILE_H

#include "codegen/lower/lower.h"

/* The frame under an entry's arguments: that of a young thunk, one of backtracking, or any other.
 */
typedef enum { UNDER_OTHER, UNDER_THUNK, UNDER_BACKTRACKING } Under;

/* An entry that was entered. An info of 0 stands for a gap between two bursts. */
typedef struct {
    uint32_t info;
    uint16_t arguments; /* on the stack, up to some limit */
    uint8_t under;
    bool framed; /* it was a thunk that pushed a frame */
} Sample;

/* An info of the running code, and the index of its body as the Descriptor gave it. */
typedef struct {
    uint32_t info, body;
} Placed;

/* Of the first whose address is not less than the info's. */
static inline size_t placed_index(const Placed *placed, size_t count, uint32_t info) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (placed[middle].info < info)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

typedef struct {
    const Word *heap;
    const Sample *samples; /* in order; the last is a gap */
    size_t sample_count;
    const Placed *placed; /* the fragment's, by address */
    size_t placed_count;

    bool counting; /* the counts have not overflowed */

    /* The addresses of the machine's words that hot labels use. */
    Word at_piece, at_pieces_end, at_c6;
    Word young_start, old_start; /* the young entries lie between */
} Profile;

/* The fragment is one that lower_fragment has made the running code of. The image has only
 * descriptors, each with an info's address and a label that may take the place of its own. */
ImageFields lower_profile(Unit *unit, const Fragment *fragment, const Profile *profile);

#endif

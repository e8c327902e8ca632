/* What a running machine has been seen to do: the input from which hot labels are made. */
#ifndef LAMC_CODEGEN_PROFILE_H
#define LAMC_CODEGEN_PROFILE_H

#include "base/sorted_set.h"
#include "runtime/abi.h"

#include <stdbool.h>
#include <stddef.h>

/* The frame on top of the stack. A hot label memoizes only young thunks by itself, so the update
 * frame of a thunk in the old space is ABOVE_OTHER_FRAME. */
typedef enum { ABOVE_OTHER_FRAME, ABOVE_UPDATE_FRAME, ABOVE_BACKTRACKING_FRAME } FrameKind;

/* An entry that was entered. An info of 0 stands for the gap between two bursts of samples. */
typedef struct {
    uint32_t info;
    uint16_t arguments; /* above the top frame, or UINT16_MAX for more */
    uint8_t frame;      /* a FrameKind */
    bool pushed_frame;  /* it was a thunk that is memoized */
} Sample;

typedef struct {
    const Word *heap;
    const Sample *samples; /* in order; the last is a gap */
    size_t sample_count;
    SortedSet infos;        /* the addresses of the code's infos */
    const uint32_t *bodies; /* for each of those, the body of its Descriptor, or else 0 */

    bool counting; /* false once the counts have overflowed */

    /* The addresses of the machine's words that hot labels use. */
    Word at_piece, at_pieces_end, at_watermark, at_c2, at_c4, at_c5, at_c6;
    Word partial_infos;          /* the address of the first of those of partial applications */
    Word young_start, old_start; /* the young entries lie between these addresses */
} Profile;

#endif

/* Inlines the calls whose head only the run can tell. The head is tested for what the most cursors
 * meet, then for the most common of the rest, and so on for as long as that pays. */
#ifndef LAMC_CODEGEN_LOWER_HOT_GUESSED_HEADS_H
#define LAMC_CODEGEN_LOWER_HOT_GUESSED_HEADS_H

#include "codegen/lower/hot/hot_path.h"

/* Goes on until the path has ended. */
void guessed_heads_follow(HotPath *hot, PathValue head);

#endif

/* The passes, which turn a fragment into the labels of a unit. lower.c lists them.
 */
#ifndef LAMC_CODEGEN_LOWER_LOWER_H
#define LAMC_CODEGEN_LOWER_LOWER_H

#include "codegen/lower/fragment.h"
#include "codegen/lower/unit.h"
#include "codegen/profile.h"

/* Each adds labels to the unit, and gives an image that lives in the unit's pool. A descriptor has
 * the number of its label's symbol as its offset. */
Image lower_fragment(Unit *unit, const Fragment *fragment, LowerState *state);

/* Lowers hot labels, for running code that lower_fragment has made of the same fragment. */
Image lower_profile(Unit *unit, const Fragment *fragment, const Profile *profile);

#endif

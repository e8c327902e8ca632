/* Binary lambda calculus: 00 is an abstraction, 01 an application, i ones and a zero the index i.
 */
#ifndef LAMC_FRONTEND_BLC_H
#define LAMC_FRONTEND_BLC_H

#include "frontend/read.h"
#include "frontend/source.h"

/* As read_text. Bits are packed eight to a byte, highest first, or are the characters 0 and 1. */
Status blc_read(Source *source, bool packed, bool open, Terms *terms);

#endif

/* Reads a whole input of binary lambda calculus: its terms, and the input for --io that may
 * follow. */
#ifndef LAMC_FRONTEND_READ_BLC_BLC_FILE_H
#define LAMC_FRONTEND_READ_BLC_BLC_FILE_H

#include "frontend/read/blc/blc.h"
#include "frontend/source_file.h"

/* As read_text. The source is decoded in place, and stays the caller's. If it is partial, only one
 * term is read, and the rest is kept byte for byte. */
Status blc_file_read(Source *source, bool packed, bool open, Terms *terms);

#endif

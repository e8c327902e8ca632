/* Takes an input, and all that it imports, through every stage but the last. */
#ifndef LAMC_FRONTEND_READ_PIPELINE_MODULES_H
#define LAMC_FRONTEND_READ_PIPELINE_MODULES_H

#include "frontend/read/common/reader.h"

/* Decodes, parses and resolves the modules, and groups their definitions. The reader takes over the
 * input as module 0, also after a failure. */
Status modules_load(Reader *reader, ReaderModule input);

#endif

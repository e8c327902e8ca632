/* The import stage: finds the file that an import names, and reads its text. Each file is read
 * once for an input, however many modules import it. */
#ifndef LAMC_FRONTEND_READ_IMPORT_IMPORT_H
#define LAMC_FRONTEND_READ_IMPORT_IMPORT_H

#include "frontend/read/common/reader.h"

/* Follows the next import of the current module, which has been parsed. Reports a missing file or
 * a cycle. If the file is new, module->source has its text, and the caller must add the module to
 * the reader before any other. Otherwise module->source.label is NULL. */
Status import_next(Reader *reader, uint32_t current, ReaderModule *module);

#endif

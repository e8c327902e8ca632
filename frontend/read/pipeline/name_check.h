/* Drives the resolve stage over a module, use by use. Reports the problems that it finds, with
 * hints and warnings from advice/. */
#ifndef LAMC_FRONTEND_READ_PIPELINE_NAME_CHECK_H
#define LAMC_FRONTEND_READ_PIPELINE_NAME_CHECK_H

#include "frontend/read/common/reader.h"

/* The module's imports must have been checked. The names of a stream's input stay in scope. */
Status name_check_module(Reader *reader, uint32_t module);

/* Checks one more term of a stream's input. The warnings about it are left to the caller. */
Status name_check_term(Reader *reader, const ReaderItem *term);

/* Reports the unbound names in imported definitions, once the definitions have been grouped. Such a
 * name is an error if the input needs its definition, and otherwise a warning. */
Status name_check_imports(Reader *reader);

#endif

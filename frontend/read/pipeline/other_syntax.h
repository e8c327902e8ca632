/* The note "--from X reads this", after an input has failed to read. */
#ifndef LAMC_FRONTEND_READ_PIPELINE_OTHER_SYNTAX_H
#define LAMC_FRONTEND_READ_PIPELINE_OTHER_SYNTAX_H

#include "frontend/read/common/reader.h"

/* Names the first other syntax in which the source makes sense, if there is one. */
void other_syntax_suggest(const Source *source, Syntax failed, const ReadOptions *options);

#endif
